#include "glass/settled.h"

#include <math.h>
#include <string.h>

void lvds_settled_init(lvds_settled *settled, const lvds_optics_spec *optics, unsigned depth,
                       bool adapt) {
    const lvds_matrix to_srgb = lvds_panel_to_srgb(optics, adapt);
    const double black = 1 / optics->contrast.typ;
    const size_t entries = depth > 8 ? 1024 : 256;
    for (size_t entry = 0; entry < entries; entry++) {
        const size_t code = depth == 6 ? entry >> 2 : entry;
        const double level =
            black + (1 - black) * lvds_tone(optics, (double)code / ((1U << depth) - 1));
        for (size_t channel = 0; channel < 3; channel++) {
            /* Negative shares borrow from their neighbours, and the offset pays them back. */
            uint64_t packed = channel == 0 ? LVDS_LIGHT_ZERO * 0x100010001U : 0;
            for (size_t row = 0; row < 3; row++)
                packed += (uint64_t)llround(to_srgb.at[row][channel] * level * LVDS_LIGHT_ONE)
                          << 16 * row;
            settled->shares[channel][entry] = packed;
        }
    }
    memset(settled->encoded, 0, LVDS_LIGHT_ZERO);
    memset(settled->encoded + LVDS_LIGHT_ZERO, 255, LVDS_LIGHT_VALUES - LVDS_LIGHT_ZERO);
    for (size_t i = 0; i < LVDS_LIGHT_ONE; i++)
        settled->encoded[LVDS_LIGHT_ZERO + i] =
            (uint8_t)lround(255 * lvds_srgb_encode((double)i / LVDS_LIGHT_ONE));
}

static inline void put_light(const lvds_settled *restrict settled, size_t r, size_t g, size_t b,
                             uint8_t *restrict out) {
    const uint64_t sum = settled->shares[0][r] + settled->shares[1][g] + settled->shares[2][b];
    out[0] = settled->encoded[(uint16_t)sum];
    out[1] = settled->encoded[(uint32_t)sum >> 16];
    out[2] = settled->encoded[sum >> 32];
}

static void show_row(const lvds_settled *settled, const lvds_codes *cells, size_t y,
                     uint8_t *restrict out) {
    const size_t width = cells->width, first = y * width;
    const uint8_t *r = cells->planes[0] + first, *g = cells->planes[1] + first,
                  *b = cells->planes[2] + first;
    if (cells->depth <= 8)
#pragma GCC unroll 4
        for (size_t x = 0; x < width; x++)
            put_light(settled, r[x], g[x], b[x], out + 3 * x);
    else
        for (size_t x = 0; x < width; x++)
            put_light(settled, lvds_code(cells, first + x, 0), lvds_code(cells, first + x, 1),
                      lvds_code(cells, first + x, 2), out + 3 * x);
}

void lvds_settled_show(const lvds_settled *settled, const lvds_codes *cells, int threads,
                       lvds_picture *picture) {
#pragma omp parallel for num_threads(threads) schedule(dynamic, 16)
    for (size_t y = 0; y < cells->height; y++)
        show_row(settled, cells, y, lvds_picture_row(picture, y));
}
