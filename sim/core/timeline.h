/* A power sequence: the supply voltage, the signal and the backlight over time. All start off. */
#ifndef LVDS_CORE_TIMELINE_H
#define LVDS_CORE_TIMELINE_H

#include "core/base.h"

enum { LVDS_MAX_TIMELINE_EVENTS = 64 };

/* The times at which something goes on and off in turn, starting with on. */
typedef struct lvds_switchings {
    size_t count;
    double at_s[4 * LVDS_MAX_TIMELINE_EVENTS];
} lvds_switchings;

typedef struct lvds_timeline {
    double nominal_v, end_s;
    size_t point_count;
    struct lvds_supply_point {
        double time_s, volts;
    } points[4 * LVDS_MAX_TIMELINE_EVENTS]; /* joined by straight lines */
    lvds_switchings signal, backlight;
} lvds_timeline;

/* When the supply reaches `volts`, and falls below it again. */
lvds_switchings lvds_timeline_crossings(const lvds_timeline *timeline, double volts);

/* The share of a stretch of time that is spent on. */
double lvds_share_on(const lvds_switchings *switchings, double from_s, double to_s);

#endif
