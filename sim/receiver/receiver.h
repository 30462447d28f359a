/* The panel's electronics. They see lane streams and the panel file, and nothing else.
 *
 * Words arrive in batches of up to `capacity`, such as a frame:
 *   1. lvds_receiver_latch for each block, in any order and from any thread;
 *   2. lvds_receiver_track_lock, then lvds_receiver_mute for each block that it finds relocking;
 *   3. lvds_receiver_drive. */
#ifndef LVDS_RECEIVER_RECEIVER_H
#define LVDS_RECEIVER_RECEIVER_H

#include "receiver/deserializer.h"
#include "receiver/pll.h"

/* One bit for each link. */
typedef struct lvds_block_state {
    uint8_t clocked, locked;
} lvds_block_state;

typedef struct lvds_receiver {
    const lvds_panel_spec *panel;
    const lvds_cpu *cpu;
    size_t de_lane, lane_stride;
    uint8_t *store;   /* the batch's framed words */
    lvds_lanes words; /* where each lane starts in it */
    lvds_block_state *blocks;
    lvds_lock locks[LVDS_MAX_LINKS];
    uint64_t lock_losses; /* of link 0 */
    lvds_controller controller;
    lvds_deserializer deserializer;
    lvds_codes cells; /* what each sub-pixel is driven with */
    bool undriven;
    lvds_span *driven; /* for each row, the last words that it got from this batch */
} lvds_receiver;

/* Keeps both pointers. Release it even if this fails. */
bool lvds_receiver_init(lvds_receiver *receiver, const lvds_panel_spec *panel, const lvds_cpu *cpu,
                        size_t capacity, lvds_error *error);
void lvds_receiver_release(lvds_receiver *receiver);

/* Frames and stores block number `index`. `lanes` need LVDS_FRAMING_MARGIN_WORDS on each side. */
void lvds_receiver_latch(lvds_receiver *receiver, const lvds_lanes *lanes, double clock_hz,
                         size_t index, size_t count);

/* True if link 0 was locked throughout the batch. */
bool lvds_receiver_track_lock(lvds_receiver *receiver, size_t words, double clock_hz);

static inline bool lvds_receiver_is_relocking(const lvds_receiver *receiver, size_t index) {
    return receiver->blocks[index].clocked != receiver->blocks[index].locked;
}

/* Makes the block's links that are not locked read their fail-safe level. */
void lvds_receiver_mute(lvds_receiver *receiver, size_t index, size_t count);

/* Runs the timing controller over the words `from` to `to` of the batch and drives the cells. */
void lvds_receiver_drive(lvds_receiver *receiver, size_t from, size_t to);

/* The words of block number `index` in a batch of `words`. */
static inline size_t lvds_block_length(size_t index, size_t words) {
    return lvds_min(LVDS_BLOCK_WORDS, words - index * LVDS_BLOCK_WORDS);
}

#endif
