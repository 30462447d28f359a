/* A sunset over a lake. Its slow gradients cross every code, so a wrong bit draws contour lines. */
#include "host/patterns.h"

#include <math.h>

static const double horizon = 0.68, sun_x = 0.64, sun_y = 0.43, sun_radius = 0.085;

static lvds_rgb sky(double x, double y, lvds_rect area) {
    static const lvds_rgb top = {0.07, 0.13, 0.36}, middle = {0.62, 0.35, 0.55},
                          low = {1.0, 0.66, 0.36}, glow = {1.0, 0.86, 0.58},
                          sun = {1.0, 0.98, 0.88};
    const double t = y / horizon;
    const lvds_rgb air =
        lvds_mix(lvds_mix(top, middle, t * 1.25), lvds_mix(middle, low, t * 1.6 - 0.5), t * t);
    const double dx = (x - sun_x) * area.width / area.height, dy = y - sun_y;
    const double distance = sqrt(dx * dx + dy * dy);
    const lvds_rgb lit = lvds_mix(air, glow, 0.95 / (1 + 34 * distance * distance));
    return lvds_mix(lit, sun, (sun_radius - distance) * area.height + 0.5);
}

/* A smooth wave of period 1 from -1 to 1, in plain arithmetic, which rounds alike everywhere. */
static double wave(double phase) {
    const double t = fabs(2 * (phase - floor(phase)) - 1);
    return t * t * (6 - 4 * t) - 1;
}

static lvds_rgb scenery(double x, double y, lvds_rect area) {
    static const struct {
        double height, roughness, phase;
        lvds_rgb colour;
    } ridges[] = {{0.19, 0.060, 0.62, {0.56, 0.34, 0.50}},
                  {0.12, 0.050, 0.05, {0.30, 0.22, 0.42}},
                  {0.04, 0.045, 0.33, {0.09, 0.15, 0.26}}};
    lvds_rgb colour = sky(x, y, area);
    for (size_t i = 0; i < LVDS_COUNT(ridges) && y > horizon - 0.3; i++) {
        const double p = x * (1 + 0.3 * (double)i) + ridges[i].phase;
        const double shape = wave(p * 1.3) + 0.42 * wave(p * 3.1) + 0.14 * wave(p * 8.3);
        const double below = y - (horizon - ridges[i].height - ridges[i].roughness * shape);
        const lvds_rgb hazy = lvds_mix(ridges[i].colour, (lvds_rgb){0.85, 0.55, 0.5}, below * 1.9);
        colour = lvds_mix(colour, hazy, below * area.height + 0.5);
    }
    return colour;
}

static lvds_rgb shade_landscape(lvds_spot spot, const void *context) {
    const lvds_rect area = *(const lvds_rect *)context;
    if (spot.v < horizon)
        return scenery(spot.u, spot.v, area);
    const double depth = spot.v - horizon;
    const double ripple = 0.035 * depth * wave(1.6 / (depth + 0.08));
    const lvds_rgb mirrored = scenery(spot.u + ripple, horizon - 1.15 * depth, area);
    return lvds_mix(mirrored, (lvds_rgb){0.03, 0.20, 0.30}, 0.22 + 1.3 * depth);
}

void lvds_draw_landscape(const lvds_canvas *canvas, lvds_rect area, const lvds_pattern *pattern) {
    (void)pattern;
    lvds_canvas_shade(canvas, area, shade_landscape, &area);
}
