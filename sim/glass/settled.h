/* The glass head-on, settled and evenly lit. Each pixel then depends on its own codes alone, so
 * the whole conversion is three table look-ups, a sum and three more. */
#ifndef LVDS_GLASS_SETTLED_H
#define LVDS_GLASS_SETTLED_H

#include "glass/colour.h"

/* Linear light in fixed point. A sum has room from -4 to 4, for colours far outside sRGB. */
enum { LVDS_LIGHT_ONE = 1 << 13, LVDS_LIGHT_ZERO = 1 << 15, LVDS_LIGHT_VALUES = 1 << 16 };

typedef struct lvds_settled {
    uint64_t shares[3][1024]; /* each code's part of R, G and B, 16 bits apart */
    uint8_t encoded[LVDS_LIGHT_VALUES];
} lvds_settled;

void lvds_settled_init(lvds_settled *settled, const lvds_optics_spec *optics, unsigned depth,
                       bool adapt);

/* `picture` has the size of `cells` and 8 bits. */
void lvds_settled_show(const lvds_settled *settled, const lvds_codes *cells, int threads,
                       lvds_picture *picture);

#endif
