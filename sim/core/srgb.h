/* sRGB: its colours, and its transfer function between encoded and linear values from 0 to 1. */
#ifndef LVDS_CORE_SRGB_H
#define LVDS_CORE_SRGB_H

#include "core/base.h"

#include <math.h>

/* A chromaticity, or any other point in a plane. */
typedef struct lvds_xy {
    double x, y;
} lvds_xy;

/* Red, green, blue and white. */
extern const lvds_xy lvds_srgb_colours[4];

static inline double lvds_srgb_encode(double linear) {
    const double clipped = lvds_clamp(linear, 0, 1);
    return clipped <= 0.0031308 ? 12.92 * clipped : 1.055 * pow(clipped, 1 / 2.4) - 0.055;
}

static inline double lvds_srgb_decode(double encoded) {
    return encoded <= 0.04045 ? encoded / 12.92 : pow((encoded + 0.055) / 1.055, 2.4);
}

#endif
