#include "wire/wire.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool lvds_wire_init(lvds_wire *wire, const lvds_wiring *wiring, const lvds_receiver_spec *receiver,
                    lvds_error *error) {
    *wire = (lvds_wire){.wiring = wiring, .receiver = receiver};
    for (size_t link = 0; link < LVDS_MAX_LINKS; link++)
        for (size_t lane = 0; lane < LVDS_LANES; lane++) {
            const double skew_s = wiring->links[link].lanes[lane].skew_s -
                                  wiring->links[0].lanes[LVDS_CLOCK_LANE].skew_s;
            wire->delay_slots[link][lane] = llround(skew_s / wiring->ends.ui_s);
            wire->margin_words = lvds_max(
                wire->margin_words, (size_t)llabs(wire->delay_slots[link][lane]) / LVDS_SLOTS + 4);
        }
    return wire->margin_words < 128 || LVDS_FAIL(error, "the skew is too large");
}

void lvds_wire_carry(const lvds_wire *wire, const lvds_kernels *kernels, lvds_block block,
                     lvds_lane_store *sent, lvds_lane_store *spare, lvds_lanes *arrived) {
    const lvds_ends *ends = &wire->wiring->ends;
    const size_t count = block.count + 2 * block.margin;
    for (size_t link = 0; link < ends->panel_links; link++)
        for (size_t lane = 0; lane < LVDS_LANES; lane = lvds_next_lane(lane, ends->panel_lanes)) {
            const lvds_lane_wiring *pair = &wire->wiring->links[link].lanes[lane];
            uint8_t *out = lvds_track_origin(&spare->lanes[link][lane]) - block.margin;
            arrived->words[link][lane] = out + block.margin;
            const lvds_hold hold = pair->from_link < ends->host_links ? pair->hold : LVDS_HOLD_OPEN;
            if (hold != LVDS_HOLD_NONE) {
                const bool high =
                    hold == LVDS_HOLD_OPEN ? wire->receiver->fail_safe : hold == LVDS_HOLD_HIGH;
                memset(out, high ? LVDS_WORD_MASK : 0, count);
                continue;
            }
            lvds_lane_copy_from(kernels, out,
                                lvds_track_origin(&sent->lanes[pair->from_link][pair->from_lane]) -
                                    block.margin,
                                -wire->delay_slots[link][lane], count);
            for (size_t i = 0; pair->inverted && i < count; i++)
                out[i] ^= LVDS_WORD_MASK;
        }
}
