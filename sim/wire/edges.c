#include "wire/edges.h"

#include "core/random.h"
#include "wire/clock.h"

#include <stdlib.h>

/* An edge that the next one overtakes, or that the low-pass never completes, goes with it. */
static void change_level(lvds_edge_trace *t, double time_s, uint8_t level, double tau_s) {
    const bool is_known = level != LVDS_LEVEL_UNKNOWN && t->level != LVDS_LEVEL_UNKNOWN;
    const double target = level == 1 ? 1 : -1;
    if (tau_s > 0 && is_known)
        t->volts = -target + (t->volts + target) * exp(-fmax(time_s - t->changed_s, 0) / tau_s);
    else
        t->volts = target;
    const bool never_crossed = tau_s > 0 && is_known && t->volts * target > 0;
    const double crossing_s =
        time_s + (tau_s > 0 && is_known ? tau_s * log(1 + fabs(t->volts)) : 0);
    t->changed_s = time_s;
    t->level = level;
    if (is_known && t->count && t->edges[t->count - 1].level == !level &&
        (never_crossed || crossing_s <= t->edges[t->count - 1].time_s))
        t->count--;
    else if (t->count)
        t->edges[t->count] = (lvds_edge){fmax(crossing_s, t->edges[t->count - 1].time_s), 0, level},
        t->count++;
    else
        t->edges[t->count++] = (lvds_edge){crossing_s, 0, level};
}

static bool make_room(lvds_edge_trace *t, size_t more, lvds_error *error) {
    if (t->count + more <= t->capacity)
        return true;
    lvds_edge *edges = realloc(t->edges, (t->count + 2 * more) * sizeof *edges);
    if (!edges)
        return LVDS_FAIL(error, "out of memory");
    t->edges = edges;
    t->capacity = t->count + 2 * more;
    return true;
}

bool lvds_edge_trace_extend(lvds_edge_trace *trace, const lvds_wire *wire, size_t link, size_t lane,
                            lvds_block block, lvds_lane_store *sent, const double *late_s,
                            lvds_error *error) {
    const lvds_lane_wiring *route = &wire->wiring->links[link].lanes[lane];
    const lvds_wire_pair *pair = &wire->pairs[link][lane];
    const uint8_t *words = lvds_track_origin(&sent->lanes[route->from_link][route->from_lane]);
    const double ui_s = wire->wiring->ends.ui_s, jitter_s = lvds_clock_jitter_s(route);
    if (!make_room(trace, block.count * LVDS_SLOTS, error))
        return false;
    for (size_t i = 0; i < block.count; i++) {
        const bool dead =
            pair->hold == LVDS_HOLD_OPEN ||
            (route->dropout_count && lvds_wire_is_dead(wire, link, lane, block.first + (int64_t)i));
        const unsigned word = pair->hold == LVDS_HOLD_NONE
                                  ? words[i] ^ (route->inverted ? LVDS_WORD_MASK : 0U)
                              : pair->hold == LVDS_HOLD_HIGH ? LVDS_WORD_MASK
                                                             : 0;
        for (size_t s = 0; s < LVDS_SLOTS; s++) {
            const uint64_t slot = ((uint64_t)block.first + i) * LVDS_SLOTS + s;
            const bool flipped = route->flip_chance > 0 && pair->hold == LVDS_HOLD_NONE &&
                                 lvds_uniform(~pair->key, slot) < route->flip_chance;
            const uint8_t level =
                dead ? LVDS_LEVEL_UNKNOWN : (bool)(word & lvds_slot_mask(s)) != flipped;
            if (!trace->started)
                *trace = (lvds_edge_trace){trace->edges, 0,    trace->capacity,     0, level,
                                           level,        true, level == 1 ? 1 : -1, -1};
            if (level == trace->level)
                continue;
            const double wander_s =
                late_s[i] + (late_s[i + 1] - late_s[i]) * (double)s / LVDS_SLOTS;
            const double time_s = (double)slot * ui_s + wander_s + route->skew_s +
                                  (level == 1 ? -0.5 : 0.5) * route->dcd_s;
            change_level(trace,
                         time_s + (jitter_s > 0 ? jitter_s * lvds_gaussian(pair->key, slot) : 0),
                         level, route->time_constant_s);
        }
    }
    trace->settled_s = (double)((block.first + (int64_t)block.count - 2) * LVDS_SLOTS) * ui_s +
                       late_s[block.count - 1] + route->skew_s - fabs(route->dcd_s) -
                       LVDS_REACH_SIGMAS * jitter_s;
    return true;
}
