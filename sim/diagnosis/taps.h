/* A fault that is not random only changes where each received bit comes from. Working that out
 * takes microseconds, so every pair of suspects can be weighed before the best few are simulated.
 */
#ifndef LVDS_DIAGNOSIS_TAPS_H
#define LVDS_DIAGNOSIS_TAPS_H

#include "diagnosis/suspects.h"
#include "pipeline/sim.h"

/* A word of the parallel bus: the top eight bits of R, G and B from bit 0 up, then these. */
enum { LVDS_BUS_COLOURS = 24, LVDS_BUS_DE = 24, LVDS_BUS_LOW = 27, LVDS_BUS_BITS };
enum { LVDS_TAP_REACH = 6, LVDS_TAP_OFFSETS = 2 * LVDS_TAP_REACH + 1 };

/* One frame of that bus. Each link has LVDS_TAP_REACH more words before and after. */
typedef struct lvds_raster {
    lvds_transmitter host;
    uint32_t *store;
    const uint32_t *words[LVDS_MAX_LINKS];
} lvds_raster;

/* From the framebuffer of `sim`. Free `store` afterwards. */
bool lvds_raster_init(lvds_raster *raster, const lvds_sim *sim, lvds_error *error);

/* A bit of the bus, `offset` link clocks ahead. */
typedef struct lvds_tap {
    uint8_t link, bit;
    int8_t offset;
    bool inverted;
} lvds_tap;

/* Offsets count from that of DE. Bits that a 6-bit panel lacks are low. */
typedef struct lvds_taps {
    lvds_tap de, colours[LVDS_MAX_LINKS][LVDS_BUS_COLOURS];
} lvds_taps;

/* False if the theory is impossible, or leaves link 0 without a clock. With `slip`, colours are
 * read that many slots later on their lanes. */
bool lvds_taps_of(const lvds_theory *theory, const lvds_setup *setup, int slip, lvds_taps *taps);

/* Whether the panel takes the real DE for DE, so that the picture stays in place. */
static inline bool lvds_taps_keep_place(const lvds_taps *taps) {
    return taps->de.bit == LVDS_BUS_DE && !taps->de.inverted;
}

/* The colour that one link of the panel latches at a word of the frame. */
static inline uint32_t lvds_taps_read(const lvds_tap taps[LVDS_BUS_COLOURS],
                                      const lvds_raster *raster, size_t word) {
    uint32_t colour = 0;
    for (unsigned bit = 0; bit < LVDS_BUS_COLOURS; bit++) {
        const lvds_tap tap = taps[bit];
        colour |= (((raster->words[tap.link] + word)[tap.offset] >> tap.bit & 1) ^ tap.inverted)
                  << bit;
    }
    return colour;
}

/* The bits of a colour that travel on one of the panel's lanes, and on any. */
uint32_t lvds_lane_colours(const lvds_mapping *mapping, size_t lane);
uint32_t lvds_panel_colours(const lvds_mapping *mapping);

static inline uint32_t lvds_undriven_colour(const lvds_panel_spec *panel) {
    return panel->optics.normally_white ? 0xFFFFFFU : 0;
}

/* A pixel as a colour of the bus. */
static inline uint32_t lvds_bus_colour(const lvds_picture *picture, size_t pixel) {
    uint32_t colour = 0;
    for (unsigned channel = 0; channel < 3; channel++)
        colour |= (uint32_t)(lvds_picture_get(picture, 3 * pixel + channel) >> 8) << 8 * channel;
    return colour;
}

#endif
