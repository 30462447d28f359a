#include "wire/faults.h"

#include <math.h>

static bool invert_lane(const lvds_fault *fault, lvds_lane_wiring *lane) {
    (void)fault;
    lane->inverted = !lane->inverted;
    return true;
}

static void invert_bit(const lvds_fault *fault, lvds_bit_wiring *bit) {
    (void)fault;
    bit->inverted = !bit->inverted;
}

static bool open_lane(const lvds_fault *fault, lvds_lane_wiring *lane) {
    (void)fault;
    lane->hold = LVDS_HOLD_OPEN;
    return true;
}

static bool stick_lane(const lvds_fault *fault, lvds_lane_wiring *lane) {
    lane->hold = fault->value > 0 ? LVDS_HOLD_HIGH : LVDS_HOLD_LOW;
    return true;
}

static void stick_bit(const lvds_fault *fault, lvds_bit_wiring *bit) {
    bit->hold = fault->value > 0 ? LVDS_HOLD_HIGH : LVDS_HOLD_LOW;
}

static void delay_bit(const lvds_fault *fault, lvds_bit_wiring *bit) {
    bit->late_clocks += (size_t)fault->value;
}

static bool exchange_red_and_blue(const lvds_fault *fault, lvds_link_wiring *link) {
    (void)fault;
    link->bgr = !link->bgr;
    return true;
}

static bool mirror_slots(const lvds_fault *fault, lvds_link_wiring *link) {
    (void)fault;
    link->mirror = !link->mirror;
    return true;
}

static void cross(lvds_lane_wiring *a, lvds_lane_wiring *b) {
    const size_t link = a->from_link, lane = a->from_lane;
    a->from_link = b->from_link;
    a->from_lane = b->from_lane;
    b->from_link = link;
    b->from_lane = lane;
}

static bool swap_pairs(const lvds_fault *fault, lvds_wiring *wiring, lvds_error *error) {
    const lvds_target a = fault->targets[0], b = fault->targets[1];
    if (fault->target_count != 2 || a.type != LVDS_TARGET_LANE || b.type != LVDS_TARGET_LANE ||
        (a.link == b.link && a.index == b.index) || (a.link == LVDS_EVERY_LINK && b.link != a.link))
        return LVDS_FAIL(error,
                         "name two different lanes, as in swap:d0,d1 or swap:odd.d0,even.d0");
    if (a.link != LVDS_EVERY_LINK)
        cross(&wiring->links[a.link].lanes[a.index], &wiring->links[b.link].lanes[b.index]);
    for (size_t link = 0; a.link == LVDS_EVERY_LINK && link < LVDS_MAX_LINKS; link++)
        cross(&wiring->links[link].lanes[a.index], &wiring->links[link].lanes[b.index]);
    return true;
}

static bool swap_links(const lvds_fault *fault, lvds_wiring *wiring, lvds_error *error) {
    if (fault->targets[0].type != LVDS_TARGET_DATA || fault->targets[0].link != LVDS_EVERY_LINK)
        return LVDS_FAIL(error, "it crosses whole links; write swap-links alone");
    if (wiring->ends.host_links < 2 && wiring->ends.panel_links < 2)
        return LVDS_FAIL(error, "there is only one link; choose a dual-link panel");
    for (size_t link = 0; link < LVDS_MAX_LINKS; link += 2)
        for (size_t lane = 0; lane < LVDS_LANES; lane++)
            cross(&wiring->links[link].lanes[lane], &wiring->links[link + 1].lanes[lane]);
    return true;
}

static bool add_skew(const lvds_fault *fault, lvds_lane_wiring *lane) {
    lane->skew_s += fault->value;
    return true;
}

static const lvds_fault_kind kinds[] = {
    {"invert", "invert:d1", "P and N exchanged, or a parallel bit inverted", .on_lane = invert_lane,
     .on_bit = invert_bit},
    {"swap", "swap:d0,d1", "Two pairs crossed", .on_routes = swap_pairs},
    {"swap-links", "swap-links", "Odd and even links crossed", .on_routes = swap_links},
    {"open", "open:d3", "Broken pair: reads the receiver's fail-safe level", .on_lane = open_lane},
    {"stuck",
     "stuck:B3=1",
     "A lane, or one parallel bit, held at 0 or 1",
     {LVDS_NUMBER, 0, 1, true},
     .on_lane = stick_lane,
     .on_bit = stick_bit},
    {"late",
     "late:R7=1",
     "A parallel bit delayed by whole link clocks",
     {LVDS_NUMBER, 0, 64, true},
     .on_bit = delay_bit},
    {"bgr", "bgr", "Red and blue exchanged", .on_link = exchange_red_and_blue},
    {"mirror", "mirror", "Slots sent from 6 to 0", .on_link = mirror_slots},
    {"skew",
     "skew:d0=500ps",
     "Delay against the other lanes; positive arrives late",
     {LVDS_LINK_TIME, -1e-4, 1e-4, false},
     .on_lane = add_skew},
};

const lvds_fault_kind *lvds_fault_kind_at(size_t index) {
    return index < LVDS_COUNT(kinds) ? &kinds[index] : NULL;
}
