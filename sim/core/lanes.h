/* The signals between the stages, one block of link clocks at a time so that they stay in cache.
 *
 * A lane is a bit stream packed seven slots to a byte, the earliest slot in bit 6. One byte is then
 * one clock period, and a vector holds 32 or 64 of them. */
#ifndef LVDS_CORE_LANES_H
#define LVDS_CORE_LANES_H

#include "core/codes.h"

enum {
    LVDS_BLOCK_WORDS = 2048,
    LVDS_MAX_MARGIN_WORDS = 256, /* how far a fault may reach into neighbouring blocks */
    LVDS_FRAMING_MARGIN_WORDS = 2,
    LVDS_TRACK_WORDS = LVDS_BLOCK_WORDS + 2 * LVDS_MAX_MARGIN_WORDS + 128 /* vectors may run over */
};

/* Words `first` to `first + count` since the run began, and `margin` more on each side. */
typedef struct lvds_block {
    int64_t first;
    size_t count, margin;
} lvds_block;

/* One byte for each clock of a block and its margins. */
typedef struct lvds_track {
    _Alignas(64) uint8_t bytes[LVDS_TRACK_WORDS];
} lvds_track;

/* The block's word 0; the margin lies before it. */
static inline uint8_t *lvds_track_origin(lvds_track *track) {
    return track->bytes + LVDS_MAX_MARGIN_WORDS;
}

/* The parallel signals in front of the serializers. */
typedef struct lvds_bus {
    lvds_track planes[LVDS_MAX_LINKS][LVDS_PLANES];
} lvds_bus;

typedef struct lvds_lane_store {
    lvds_track lanes[LVDS_MAX_LINKS][LVDS_LANES];
} lvds_lane_store;

/* Word 0 of each lane of a block, wherever it is stored. */
typedef struct lvds_lanes {
    const uint8_t *words[LVDS_MAX_LINKS][LVDS_LANES];
} lvds_lanes;

/* How pixels are shared among links: in turn, or in equal parts of the line from the left. */
typedef enum lvds_split { LVDS_SPLIT_INTERLEAVED, LVDS_SPLIT_HALVES } lvds_split;

/* Slot number `slot`, counted from word 0 in either direction. */
static inline bool lvds_lane_bit(const uint8_t *words, int64_t slot) {
    const int64_t word = lvds_floor_div(slot, LVDS_SLOTS);
    return words[word] & lvds_slot_mask((size_t)(slot - word * LVDS_SLOTS));
}

/* Copies `count` words from the stream that starts `slots` after word 0 of `words`. */
static inline void lvds_lane_copy_from(const lvds_kernels *kernels, uint8_t *out,
                                       const uint8_t *words, int64_t slots, size_t count) {
    const int64_t word = lvds_floor_div(slots, LVDS_SLOTS);
    kernels->shift(out, words + word, (unsigned)(slots - word * LVDS_SLOTS), count);
}

#endif
