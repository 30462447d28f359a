/* Display timing, in pixels and pixel clock as Linux counts. */
#ifndef LVDS_CORE_MODE_H
#define LVDS_CORE_MODE_H

#include "core/base.h"

enum { LVDS_MAX_TOTAL = 16384, LVDS_MAX_RASTER_PIXELS = 64000000 };

typedef enum lvds_sync {
    LVDS_SYNC_UNSTATED, /* sent as positive */
    LVDS_SYNC_POSITIVE,
    LVDS_SYNC_NEGATIVE,
    LVDS_SYNC_HELD_LOW
} lvds_sync;

typedef struct lvds_axis {
    size_t active, front_porch, sync, back_porch;
    lvds_sync polarity;
} lvds_axis;

typedef struct lvds_mode {
    double pixel_clock_hz;
    lvds_axis h, v;
} lvds_mode;

static inline size_t lvds_total(const lvds_axis *axis) {
    return axis->active + axis->front_porch + axis->sync + axis->back_porch;
}

double lvds_mode_frame_rate_hz(const lvds_mode *mode);

/* Whether the mode can be simulated at all; a panel's limits are another matter. */
bool lvds_mode_check(const lvds_mode *mode, lvds_error *error);

/* Shares blanking out to porches and sync in multiples of `step`, as 1:1:2. */
lvds_axis lvds_axis_from_total(size_t active, size_t total, size_t step);

/* From a modeline's four running positions. */
bool lvds_axis_from_positions(const size_t positions[4], lvds_axis *axis, lvds_error *error);

#endif
