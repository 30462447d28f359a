/* A DE-only timing controller: decides which words go to which cells. No datasheet says what it
 * does with bad timing, so all of that is assumed; see docs/link-model.md. */
#ifndef LVDS_RECEIVER_CONTROLLER_H
#define LVDS_RECEIVER_CONTROLLER_H

#include "core/panel.h"

/* `count` words from `word` on belong in `row`, from `column` on (in link clocks). */
typedef struct lvds_span {
    size_t word, count, row, column;
} lvds_span;

typedef struct lvds_controller {
    size_t rows, columns, gap_words;
    uint8_t de_mask;
    bool de;
    size_t next_row, row, column;
    size_t low_words; /* since DE fell */
    size_t span_count;
    lvds_span *spans; /* room for `rows`; no row is in it twice */
} lvds_controller;

/* Starts in vertical blanking. */
bool lvds_controller_init(lvds_controller *controller, const lvds_panel_spec *panel, size_t de_slot,
                          lvds_error *error);
void lvds_controller_release(lvds_controller *controller);

/* After a loss of lock: takes nothing until it has seen vertical blanking. */
void lvds_controller_lose_place(lvds_controller *controller);

/* Follows DE through the words `from` to `to`, and replaces the spans. It stops early where a new
 * frame starts, and returns how far it came. */
size_t lvds_controller_scan(lvds_controller *controller, const lvds_kernels *kernels,
                            const uint8_t *de_lane, size_t from, size_t to);

#endif
