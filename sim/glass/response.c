#include "glass/response.h"

/* For a panel file that gives no time at all. */
static const double assumed_time_s = 8e-3;

typedef struct times {
    double full_s[2]; /* 10 to 90 %: falling to black, rising to white */
    double grey_excess;
} times;

static times times_of(const lvds_optics_spec *optics) {
    const double grey_s = lvds_typical_or_max(optics->gray_to_gray_s, NAN);
    double rise_s = lvds_typical_or_max(optics->rise_s, NAN),
           fall_s = lvds_typical_or_max(optics->fall_s, rise_s);
    if (isnan(fall_s)) {
        /* A cell relaxes to its undriven state; on the VA panels here that is the quick way. */
        const double mean_s = isnan(grey_s) ? assumed_time_s : grey_s;
        fall_s = optics->cell == LVDS_CELL_VA ? mean_s * 2 / 3 : mean_s;
        rise_s = 2 * mean_s - fall_s;
    }
    times t = {{fall_s, isnan(rise_s) ? fall_s : rise_s}, 0};
    const size_t levels = optics->gray_levels;
    double plain_s = 0, grey_part_s = 0;
    for (size_t to = 0; to < levels; to++) {
        const double code = (double)to / (double)(levels - 1);
        const double sum_s = (double)to * t.full_s[1] + (double)(levels - 1 - to) * t.full_s[0];
        plain_s += sum_s;
        grey_part_s += sum_s * 4 * code * (1 - code);
    }
    if (!isnan(grey_s))
        t.grey_excess = lvds_clamp(
            (grey_s * (double)(levels * (levels - 1)) - plain_s) / grey_part_s, -0.7, 10);
    return t;
}

/* The quadratic through values at 0, ½ and 1. */
static void fit(const double values[3], float terms[3]) {
    terms[0] = (float)values[0];
    terms[1] = (float)(4 * values[1] - 3 * values[0] - values[2]);
    terms[2] = (float)(2 * values[0] - 4 * values[1] + 2 * values[2]);
}

lvds_response lvds_response_of(const lvds_optics_spec *optics, double step_s) {
    const times t = times_of(optics);
    lvds_response response;
    for (size_t rising = 0; rising < 2; rising++) {
        double left[3], left_mean[3];
        for (size_t i = 0; i < 3; i++) {
            const double time_constants =
                step_s * log(9) / (t.full_s[rising] * (1 + t.grey_excess * (double)i / 2));
            left[i] = exp(-time_constants);
            left_mean[i] = (1 - left[i]) / time_constants;
        }
        fit(left, response.left[rising]);
        fit(left_mean, response.left_mean[rising]);
    }
    return response;
}
