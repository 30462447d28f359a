/* A change of level on a wire, at its real time. */
#ifndef LVDS_CORE_EDGE_H
#define LVDS_CORE_EDGE_H

#include <stdint.h>

enum { LVDS_LEVEL_UNKNOWN = 2 }; /* besides 0 and 1: x, z, U, or a pair whose legs agree */

typedef struct lvds_edge {
    double time_s;
    uint32_t wire;
    uint8_t level;
} lvds_edge;

#endif
