/* Runs a link's clock through the receiver's PLL, and gives how far each strobe misses the data. */
#ifndef LVDS_PIPELINE_STROBE_H
#define LVDS_PIPELINE_STROBE_H

#include "receiver/pll.h"
#include "wire/wiring.h"

typedef struct lvds_strobe_model {
    lvds_pll pll;
    const lvds_wander *wander;
    double clock_jitter_s; /* on the clock pair alone */
    double random_s;       /* the rms of what the PLL passes on of that */
    double bound_s;        /* 0 for a steady strobe */
    uint64_t seed, key;
} lvds_strobe_model;

/* Keeps a pointer into `wiring`. */
lvds_strobe_model lvds_strobe_model_of(const lvds_wiring *wiring,
                                       const lvds_receiver_spec *receiver, size_t link,
                                       uint64_t seed);

/* Whether the two give the same errors. */
bool lvds_strobe_model_equal(const lvds_strobe_model *a, const lvds_strobe_model *b);

/* Positive is late. The loop is settled afresh before `first`, so blocks need no order. */
void lvds_strobe_errors(const lvds_strobe_model *model, int64_t first, size_t count,
                        float *error_s);

#endif
