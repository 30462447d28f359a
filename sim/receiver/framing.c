#include "receiver/framing.h"

#include <string.h>

static void count_rising_edges(const lvds_kernels *kernels, const uint8_t *clock, size_t count,
                               uint64_t edges[LVDS_SLOTS]) {
    uint8_t before[LVDS_TRACK_WORDS], either[LVDS_TRACK_WORDS];
    lvds_lane_copy_from(kernels, before, clock, -1, count);
    for (size_t i = 0; i < count; i++)
        either[i] = before[i] | clock[i];
    kernels->count_slot_errors(edges, before, either, count);
}

bool lvds_find_framing(const lvds_kernels *kernels, const uint8_t *clock, size_t count, int *slot) {
    const bool periodic = memcmp(clock - 1, clock, count) == 0;
    const size_t periods = periodic ? 1 : count;
    uint64_t edges[LVDS_SLOTS] = {0}, total = 0;
    count_rising_edges(kernels, clock, periods, edges);
    int best = 0;
    for (int i = 0; i < LVDS_SLOTS; i++) {
        total += edges[i];
        best = edges[i] > edges[best] ? i : best;
    }
    *slot = (best + LVDS_EDGE_TO_WORD_SLOTS) % LVDS_SLOTS;
    return 2 * edges[best] >= periods && 4 * (total - edges[best]) <= periods;
}
