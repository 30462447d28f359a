#include "receiver/de_search.h"

enum { FEWEST_LINES = 4, LEAST_LINE_WORDS = 4 };

static void begin_pulse(struct lvds_pulses *p, uint64_t position) {
    p->pause = position - p->ended;
    p->first_pause = p->count ? p->first_pause : p->pause;
    p->long_pauses += p->like_count && p->pause > 2 * p->like_length;
    p->began = position;
}

static void end_pulse(struct lvds_pulses *p, uint64_t position) {
    const uint64_t length = position - p->began;
    if (length == p->length && length >= LEAST_LINE_WORDS && length > p->pause) {
        p->like_count++;
        p->like_length = length;
    }
    p->count++;
    p->length = length;
    p->ended = position;
}

void lvds_de_search_take(lvds_de_search *search, const uint8_t *words, size_t count) {
    for (size_t i = 0; i < count; i++, search->position++) {
        for (unsigned changed = words[i] ^ search->last_word; changed; changed &= changed - 1) {
            const size_t slot = LVDS_SLOTS - 1 - (size_t)__builtin_ctz(changed);
            const bool level = words[i] & lvds_slot_mask(slot);
            begin_pulse(&search->pulses[slot][level], search->position);
            end_pulse(&search->pulses[slot][!level], search->position);
        }
        search->last_word = words[i];
    }
}

bool lvds_de_search_finds(const lvds_de_search *search, size_t slot, bool active_level,
                          uint64_t long_pauses) {
    const struct lvds_pulses *p = &search->pulses[slot][active_level];
    return p->like_count >= FEWEST_LINES && 4 * p->like_count >= 3 * p->count &&
           p->long_pauses + (p->first_pause > 2 * p->like_length) >= long_pauses;
}
