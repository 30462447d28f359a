#include "core/timeline.h"

#include <math.h>

lvds_switchings lvds_timeline_crossings(const lvds_timeline *timeline, double volts) {
    lvds_switchings crossings = {0};
    for (size_t i = 1; i < timeline->point_count; i++) {
        const struct lvds_supply_point a = timeline->points[i - 1], b = timeline->points[i];
        if ((a.volts >= volts) != (b.volts >= volts))
            crossings.at_s[crossings.count++] =
                a.time_s + (b.time_s - a.time_s) * (volts - a.volts) / (b.volts - a.volts);
    }
    return crossings;
}

double lvds_share_on(const lvds_switchings *switchings, double from_s, double to_s) {
    double on_s = 0;
    for (size_t i = 0; i < switchings->count; i += 2) {
        const double off_at_s = i + 1 < switchings->count ? switchings->at_s[i + 1] : INFINITY;
        on_s += fmax(fmin(off_at_s, to_s) - fmax(switchings->at_s[i], from_s), 0);
    }
    return on_s / (to_s - from_s);
}
