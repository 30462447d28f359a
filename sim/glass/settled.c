#include "glass/settled.h"

#include <string.h>

static void fill_shares(lvds_settled *settled, size_t entry) {
    const float level = lvds_plain_level(settled->black, settled->tones[entry]);
    for (size_t channel = 0; channel < 3; channel++) {
        /* Negative shares borrow from their neighbours, and the offset pays them back. */
        uint64_t packed = channel == 0 ? LVDS_LIGHT_ZERO * 0x100010001U : 0;
        for (size_t row = 0; row < 3; row++)
            packed += (uint64_t)(int64_t)lvds_light_share(settled->to_light[row][channel], level)
                      << 16 * row;
        settled->shares[channel][entry] = packed;
    }
}

void lvds_settled_init(lvds_settled *settled, const lvds_optics_spec *optics, unsigned depth,
                       bool adapt) {
    const lvds_matrix to_srgb = lvds_panel_to_srgb(optics, adapt);
    settled->black = (float)(1 / optics->contrast.typ);
    for (size_t i = 0; i < 9; i++)
        settled->to_light[i / 3][i % 3] =
            (float)(lvds_clamp(to_srgb.at[i / 3][i % 3], -1.9, 3.9) * LVDS_LIGHT_ONE);
    for (size_t entry = 0; entry < (depth > 8 ? 1024 : 256); entry++) {
        const size_t code = depth == 6 ? entry >> 2 : entry;
        settled->tones[entry] = (float)lvds_tone(optics, (double)code / ((1U << depth) - 1));
        fill_shares(settled, entry);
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
    out[2] = settled->encoded[(uint16_t)(sum >> 32)];
}

void lvds_settled_row(const lvds_settled *settled, const lvds_codes *cells, size_t y,
                      uint8_t *out) {
    const size_t width = cells->width, first = y * width;
    const uint8_t *r = cells->planes[0] + first, *g = cells->planes[1] + first,
                  *b = cells->planes[2] + first;
    if (cells->depth > 8) {
        for (size_t x = 0; x < width; x++)
            put_light(settled, lvds_code(cells, first + x, 0), lvds_code(cells, first + x, 1),
                      lvds_code(cells, first + x, 2), out + 3 * x);
        return;
    }
#pragma GCC unroll 4
    for (size_t x = 0; x < width; x++)
        put_light(settled, r[x], g[x], b[x], out + 3 * x);
}
