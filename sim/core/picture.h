/* The inside of lvds_picture. */
#ifndef LVDS_CORE_PICTURE_H
#define LVDS_CORE_PICTURE_H

#include "core/base.h"

#include <lvdsim/picture.h>

enum { LVDS_MAX_PICTURE_SIDE = 32768, LVDS_MAX_PICTURE_PIXELS = 128000000 };

struct lvds_picture {
    size_t width, height;
    unsigned depth;
    uint8_t *bytes; /* holds uint16_t at depth 16 */
};

static inline size_t lvds_picture_stride(const lvds_picture *picture) {
    return picture->width * 3 * (picture->depth / 8);
}

static inline uint8_t *lvds_picture_row(const lvds_picture *picture, size_t y) {
    return picture->bytes + y * lvds_picture_stride(picture);
}

/* Sample number `index` on the 16-bit scale, whatever the depth. */
static inline uint16_t lvds_picture_get(const lvds_picture *picture, size_t index) {
    if (picture->depth == 8)
        return (uint16_t)(picture->bytes[index] * 257);
    return ((const uint16_t *)(const void *)picture->bytes)[index];
}

/* Sets sample number `index` from the 16-bit scale, rounding. */
static inline void lvds_picture_put(lvds_picture *picture, size_t index, uint32_t value) {
    if (picture->depth == 8)
        picture->bytes[index] = (uint8_t)((value + 128) / 257);
    else
        ((uint16_t *)(void *)picture->bytes)[index] = (uint16_t)value;
}

bool lvds_picture_check_size(size_t width, size_t height, lvds_error *error);
lvds_picture *lvds_picture_copy(const lvds_picture *picture, lvds_error *error);

/* Makes `*picture` one of this size and depth, keeping it if it already is. */
bool lvds_picture_ensure(lvds_picture **picture, size_t width, size_t height, unsigned depth,
                         lvds_error *error);

#endif
