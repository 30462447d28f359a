#include "wire/fast.h"

#include "core/random.h"

#include <stdlib.h>

enum { LIKELY_HIGH = 0x80, MOST_256THS = 0x7F, WIDEST_VECTOR = 64 };

/* Below this, an error would not come in a year of frames. */
static const double negligible_chance = 1e-18;

static void fill_bin(lvds_fast_plan *plan, const lvds_odds *odds, size_t index) {
    lvds_fast_bin *bin = &plan->bins[index];
    bin->table.bits = (unsigned)(odds->slots.last - odds->slots.first + 1);
    for (size_t pattern = 0; pattern < LVDS_PATTERNS; pattern++) {
        const double wrong = odds->wrong[index * odds->patterns + pattern % odds->patterns];
        const double unlikely = fmin(wrong, 1 - wrong),
                     coarse = fmin(floor(unlikely * 256), MOST_256THS);
        const bool likely_high =
            lvds_pattern_bit(odds->slots, pattern, odds->slots.nearest) != (wrong > 0.5);
        bin->table.entries[pattern] = (uint8_t)((likely_high ? LIKELY_HIGH : 0) | (int)coarse);
        const double rest = (unlikely * 256 - coarse) / (256 - coarse);
        bin->rest[pattern] = rest < negligible_chance ? 0 : (float)rest;
        plan->rare_chance = fmax(plan->rare_chance, bin->rest[pattern]);
        plan->dense = plan->dense || coarse > 0 || wrong > 0.5;
    }
}

lvds_fast_plan *lvds_fast_plan_create(const lvds_channel *channel, lvds_neighbours slots,
                                      int threads, lvds_error *error) {
    lvds_odds odds;
    const bool built =
        lvds_odds_build(&odds, channel, slots, channel->strobe_bound_s, threads, error);
    const size_t bins = 2 * odds.half_bins + 1;
    lvds_fast_plan *plan =
        built ? lvds_alloc(1, sizeof *plan + bins * sizeof *plan->bins, error) : NULL;
    if (plan) {
        plan->slots = slots;
        plan->half_bins = odds.half_bins;
        for (size_t bin = 0; bin < bins; bin++)
            fill_bin(plan, &odds, bin);
        for (size_t i = 0; plan->rare_chance > 0 && i < bins * LVDS_PATTERNS; i++)
            plan->bins[i / LVDS_PATTERNS].rest[i % LVDS_PATTERNS] /= (float)plan->rare_chance;
    }
    free(odds.wrong);
    return plan;
}

void lvds_fast_find_runs(const float *strobe_error_s, size_t count, double step_s,
                         lvds_strobe_runs *runs) {
    const float per_step = (float)(1 / step_s);
    for (size_t i = 0; i < count; i++)
        runs->bins[i] =
            (int16_t)(int32_t)(strobe_error_s[i] * per_step + copysignf(0.5F, strobe_error_s[i]));
    size_t found = 0;
    for (size_t i = 1; i < count; i++) {
        runs->ends[found] = (uint16_t)i;
        found += runs->bins[i] != runs->bins[i - 1];
    }
    runs->ends[found] = (uint16_t)count;
}

static const lvds_fast_bin *bin_at(const lvds_fast_plan *plan, const lvds_strobe_runs *runs,
                                   size_t word) {
    return &plan->bins[plan->half_bins ? (ptrdiff_t)plan->half_bins + runs->bins[word] : 0];
}

/* In `patterns`, the seven slots from slot k on end with the last neighbour of slot k. */
static void latch_dense(const lvds_fast_plan *plan, const lvds_kernels *kernels, uint64_t key,
                        const uint8_t *patterns, const lvds_strobe_runs *runs, size_t count,
                        uint8_t *out) {
    _Alignas(64) uint8_t noise[LVDS_SLOTS * LVDS_TRACK_WORDS];
    lvds_noise_state state;
    for (size_t i = 0; i < LVDS_COUNT(state.a); i++) {
        state.a[i] = lvds_random(key, 3 * i);
        state.b[i] = lvds_random(key, 3 * i + 1);
        state.c[i] = lvds_random(key, 3 * i + 2);
    }
    const size_t groups = lvds_ceil_div(count, LVDS_NOISE_GROUP);
    kernels->noise(noise, &state, LVDS_SLOTS * groups + 1);
    for (size_t run = 0, from = 0; from < count; run++) {
        const size_t to = plan->half_bins ? runs->ends[run] : count;
        /* A short run is quicker as one whole vector; the next run overwrites the surplus. */
        const size_t length = to - from == 1 ? 1 : lvds_max(to - from, WIDEST_VECTOR);
        kernels->latch(out + from, patterns + from, &bin_at(plan, runs, from)->table, noise + from,
                       groups * LVDS_NOISE_GROUP, length);
        from = to;
    }
}

/* Visits each slot with the largest rare chance, and keeps a visit by the slot's share of it. */
static void add_rare_errors(const lvds_fast_plan *plan, uint64_t key, const uint8_t *words,
                            const lvds_strobe_runs *runs, size_t count, uint8_t *out) {
    const double slots_per_log = 1 / log1p(-plan->rare_chance), end = (double)(count * LVDS_SLOTS);
    const int64_t lead = plan->slots.last - (LVDS_SLOTS - 1),
                  lead_words = lvds_floor_div(lead, LVDS_SLOTS);
    const uint32_t lead_slots = (uint32_t)(lead - lead_words * LVDS_SLOTS);
    uint32_t next = 0;
    for (uint64_t draw = 0;; draw += 2) {
        const double skip = log(lvds_uniform(key, draw)) * slots_per_log;
        if (next + skip >= end)
            return;
        const uint32_t slot = next + (uint32_t)skip, word = slot / LVDS_SLOTS,
                       start = slot + lead_slots;
        const uint8_t *pair = words + lead_words + start / LVDS_SLOTS;
        const unsigned pattern =
            ((unsigned)pair[0] << LVDS_SLOTS | pair[1]) >> (LVDS_SLOTS - start % LVDS_SLOTS) &
            LVDS_WORD_MASK;
        const lvds_fast_bin *bin = bin_at(plan, runs, word);
        const unsigned kept = lvds_uniform(key, draw + 1) < bin->rest[pattern];
        const unsigned mask = kept * lvds_slot_mask(slot % LVDS_SLOTS),
                       unlikely = (bin->table.entries[pattern] >> 7) - 1U;
        out[word] = (uint8_t)((out[word] & ~mask) | (unlikely & mask));
        next = slot + 1;
    }
}

void lvds_fast_latch(const lvds_fast_plan *plan, const lvds_kernels *kernels, lvds_stream stream,
                     const lvds_strobe_runs *runs, size_t count, uint8_t *out) {
    const uint64_t key = lvds_random(stream.key, (uint64_t)stream.first_word);
    if (plan->dense) {
        _Alignas(64) uint8_t patterns[LVDS_TRACK_WORDS];
        lvds_lane_copy_from(kernels, patterns, stream.words, plan->slots.last - (LVDS_SLOTS - 1),
                            count + WIDEST_VECTOR);
        latch_dense(plan, kernels, lvds_random(key, 0), patterns, runs, count, out);
    } else {
        lvds_lane_copy_from(kernels, out, stream.words, plan->slots.nearest, count);
    }
    if (plan->rare_chance > 0)
        add_rare_errors(plan, lvds_random(key, 1), stream.words, runs, count, out);
}
