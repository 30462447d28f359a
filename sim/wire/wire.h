/* The cable: from the lanes that the host sends to the levels that the receiver latches. */
#ifndef LVDS_WIRE_WIRE_H
#define LVDS_WIRE_WIRE_H

#include "wire/wiring.h"

typedef struct lvds_wire {
    const lvds_wiring *wiring;
    const lvds_receiver_spec *receiver;
    int64_t delay_slots[LVDS_MAX_LINKS][LVDS_LANES];
    size_t margin_words; /* of the sent lanes */
} lvds_wire;

bool lvds_wire_init(lvds_wire *wire, const lvds_wiring *wiring, const lvds_receiver_spec *receiver,
                    lvds_error *error);

void lvds_wire_carry(const lvds_wire *wire, const lvds_kernels *kernels, lvds_block block,
                     lvds_lane_store *sent, lvds_lane_store *spare, lvds_lanes *arrived);

#endif
