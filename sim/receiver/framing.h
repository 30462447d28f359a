/* Finds where words start, from the clock lane alone. */
#ifndef LVDS_RECEIVER_FRAMING_H
#define LVDS_RECEIVER_FRAMING_H

#include "core/lanes.h"

/* Gives the slot, from 0 to 6, at which words start in these `count` (and one before). Fails for a
 * lane that is no clock: one rising edge must recur in half of the periods, with few elsewhere. */
bool lvds_find_framing(const lvds_kernels *kernels, const uint8_t *clock, size_t count, int *slot);

/* The same framing, moved by whole words to within half a word of `reference`. */
static inline int lvds_nearest_framing(int slot, int reference) {
    return reference + (slot - reference + 2 * LVDS_SLOTS + 3) % LVDS_SLOTS - 3;
}

#endif
