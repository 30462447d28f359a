#include "plot/sweep_plot.h"

#include "plot/chart.h"
#include "plot/figure.h"

enum { WIDTH = 960, HEIGHT = 580 };
static const plot_box area = {100, 110, WIDTH - 140, HEIGHT - 210};

typedef struct figure {
    const lvds_sweep *sweep;
    const char *subtitle;
    double floor_ber; /* a decade below what the run can show */
} figure;

/* Half a step wider on each side, so that the end points have room. */
static plot_axis axis_of(const lvds_sweep_axis *axis) {
    const double low = fmin(axis->from, axis->to), high = fmax(axis->from, axis->to),
                 share = 0.5 / (double)(axis->steps - 1);
    if (axis->logarithmic)
        return (plot_axis){axis->label, low / pow(high / low, share), high * pow(high / low, share),
                           axis->dimension, true};
    return (plot_axis){axis->label, low - (high - low) * share, high + (high - low) * share,
                       axis->dimension, false};
}

static void draw_arrow_down(cairo_t *cr, double x, double y, uint32_t colour) {
    cairo_move_to(cr, x - 5, y - 4);
    cairo_line_to(cr, x + 5, y - 4);
    cairo_line_to(cr, x, y + 5);
    plot_colour(cr, colour, 1);
    cairo_fill(cr);
}

static void draw_curve(cairo_t *cr, const figure *f, const plot_chart *chart) {
    const lvds_sweep *sweep = f->sweep;
    double x[LVDS_MAX_SWEEP_STEPS] = {0}, y[LVDS_MAX_SWEEP_STEPS] = {0};
    for (size_t i = 0; i < sweep->point_count; i++) {
        x[i] = sweep->points[i].values[0];
        y[i] = sweep->points[i].errors ? lvds_sweep_ber(&sweep->points[i]) : NAN;
    }
    plot_curve(cr, chart, x, y, sweep->point_count, PLOT_LINE);
    for (size_t i = 0; i < sweep->point_count; i++) {
        const lvds_sweep_point *point = &sweep->points[i];
        if (point->errors)
            plot_dot(cr, plot_x(chart, x[i]), plot_y(chart, y[i]), 4,
                     point->passed ? PLOT_ACCENT : PLOT_ERROR);
        else if (point->done)
            draw_arrow_down(cr, plot_x(chart, x[i]), plot_y(chart, lvds_sweep_ber(point)),
                            point->passed ? PLOT_ACCENT : PLOT_ERROR);
    }
    draw_arrow_down(cr, area.x + 5, HEIGHT - 28, PLOT_ACCENT);
    plot_text(cr, area.x + 18, HEIGHT - 28, plot_regular(12, PLOT_FAINT, PLOT_LEFT),
              "No error seen: an upper bound, at 95 %% confidence");
}

static uint32_t failure_colour(const figure *f, double ber) {
    return plot_blend(PLOT_SURFACE, PLOT_ERROR, 0.25 + 0.75 * (1 - log(ber) / log(f->floor_ber)));
}

static void draw_shmoo(cairo_t *cr, const figure *f, const plot_chart *chart) {
    const lvds_sweep *sweep = f->sweep;
    const uint32_t passing = plot_blend(PLOT_SURFACE, PLOT_ACCENT, 0.5);
    const double width = area.width / (double)sweep->axes[0].steps,
                 height = area.height / (double)sweep->axes[1].steps;
    const double gap = fmin(width, height) > 8 ? 1 : 0;
    for (const lvds_sweep_point *p = sweep->points; p < sweep->points + sweep->point_count; p++)
        if (p->done)
            plot_fill(cr,
                      (plot_box){plot_x(chart, p->values[0]) - width / 2 + gap,
                                 plot_y(chart, p->values[1]) - height / 2 + gap, width - 2 * gap,
                                 height - 2 * gap},
                      0, p->passed ? passing : failure_colour(f, lvds_sweep_ber(p)));
    plot_mark_y(cr, chart, sweep->axes[1].limit.min, PLOT_TEXT, "datasheet limit");
    plot_mark_y(cr, chart, sweep->axes[1].limit.max, PLOT_TEXT, "datasheet limit");
    for (int key = 0; key < 4; key++) {
        const double x = area.x + 120 * key;
        plot_fill(cr, (plot_box){x, HEIGHT - 35, 14, 14}, 2,
                  key ? failure_colour(f, pow(10, 2 * key - 7)) : passing);
        if (key)
            plot_text(cr, x + 22, HEIGHT - 28, plot_regular(12, PLOT_FAINT, PLOT_LEFT), "BER 1e%d",
                      2 * key - 7);
        else
            plot_text(cr, x + 22, HEIGHT - 28, plot_regular(12, PLOT_FAINT, PLOT_LEFT), "passes");
    }
}

static void draw(cairo_t *cr, const void *subject) {
    const figure *f = subject;
    const lvds_sweep *sweep = f->sweep;
    const plot_axis rate = {"Bit error rate of the worst lane", f->floor_ber, 1, LVDS_NUMBER, true};
    const plot_chart chart = {area, axis_of(&sweep->axes[0]),
                              sweep->axis_count > 1 ? axis_of(&sweep->axes[1]) : rate};
    plot_title(cr, WIDTH, sweep->axis_count > 1 ? "Shmoo plot" : "Error rate", f->subtitle);
    plot_axes(cr, &chart);
    (sweep->axis_count > 1 ? draw_shmoo : draw_curve)(cr, f, &chart);
    plot_mark_x(cr, &chart, sweep->axes[0].limit.min, PLOT_TEXT, "datasheet limit");
    plot_mark_x(cr, &chart, sweep->axes[0].limit.max, PLOT_TEXT, "datasheet limit");
}

bool plot_save_sweep(const char *path, const lvds_sweep *sweep, const char *subtitle,
                     lvds_error *error) {
    double bits = 1e3;
    for (size_t i = 0; i < sweep->point_count; i++)
        bits = fmax(bits, (double)sweep->points[i].bits);
    const figure f = {sweep, subtitle, pow(10, -ceil(log10(bits)))};
    return plot_save_figure(path, WIDTH, HEIGHT, draw, &f, error);
}
