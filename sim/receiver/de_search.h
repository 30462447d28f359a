/* Looks for DE in every slot of its lane, either way up. A transmitter that has the bit order or
 * the clock's phase wrong puts it in another. */
#ifndef LVDS_RECEIVER_DE_SEARCH_H
#define LVDS_RECEIVER_DE_SEARCH_H

#include "core/lanes.h"

/* Start it zeroed. */
typedef struct lvds_de_search {
    uint64_t position;
    uint8_t last_word;
    struct lvds_pulses {
        uint64_t began, ended, length, pause; /* the last one's, and the pause before it */
        uint64_t like_count, like_length;     /* of those as long as the one before */
        uint64_t count, first_pause, long_pauses;
    } pulses[LVDS_SLOTS][2]; /* by slot, and by the level that is taken for active */
} lvds_de_search;

void lvds_de_search_take(lvds_de_search *search, const uint8_t *words, size_t count);

/* Whether the slot has lines of one length with short pauses, and at least so many long ones. */
bool lvds_de_search_finds(const lvds_de_search *search, size_t slot, bool active_level,
                          uint64_t long_pauses);

#endif
