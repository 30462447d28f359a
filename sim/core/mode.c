#include "core/mode.h"

#include "core/units.h"

double lvds_mode_frame_rate_hz(const lvds_mode *mode) {
    return mode->pixel_clock_hz / (double)(lvds_total(&mode->h) * lvds_total(&mode->v));
}

bool lvds_mode_check(const lvds_mode *mode, lvds_error *error) {
    const size_t htotal = lvds_total(&mode->h), vtotal = lvds_total(&mode->v);
    if (!mode->h.active || !mode->v.active)
        return LVDS_FAIL(error, "the mode has no active pixels; give its width and height");
    if (htotal > LVDS_MAX_TOTAL || vtotal > LVDS_MAX_TOTAL ||
        htotal * vtotal > LVDS_MAX_RASTER_PIXELS)
        return LVDS_FAIL(error,
                         "a raster of %zux%zu is too large; keep the totals to %d each and "
                         "%d million pixels",
                         htotal, vtotal, LVDS_MAX_TOTAL, LVDS_MAX_RASTER_PIXELS / 1000000);
    return lvds_check_bounds(mode->pixel_clock_hz, LVDS_FREQUENCY, 1e5, 4e9, error) ||
           LVDS_FAIL_AT(error, "the pixel clock");
}

lvds_axis lvds_axis_from_total(size_t active, size_t total, size_t step) {
    const size_t quarter = (total - active) / (4 * step) * step;
    return (lvds_axis){active, quarter, quarter, total - active - 2 * quarter, LVDS_SYNC_POSITIVE};
}

bool lvds_axis_from_positions(const size_t positions[4], lvds_axis *axis, lvds_error *error) {
    const size_t *p = positions;
    if (p[0] > p[1] || p[1] > p[2] || p[2] > p[3])
        return LVDS_FAIL(error,
                         "%zu %zu %zu %zu do not rise; give active, sync start, sync end "
                         "and total, not porch lengths",
                         p[0], p[1], p[2], p[3]);
    *axis = (lvds_axis){p[0], p[1] - p[0], p[2] - p[1], p[3] - p[2], LVDS_SYNC_UNSTATED};
    return true;
}
