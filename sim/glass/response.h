/* How fast the liquid crystal follows. A sub-pixel's transmission closes in on its target
 * exponentially, with one time constant upwards and another downwards. Both are longer or shorter
 * towards a grey, by as much as makes the mean of the grey-to-grey times the datasheet's. */
#ifndef LVDS_GLASS_RESPONSE_H
#define LVDS_GLASS_RESPONSE_H

#include "core/panel.h"

#include <math.h>

/* For one step of time. Each is a quadratic in greyness, 4·c·(1 − c) of the target code c. */
typedef struct lvds_response {
    float left[2][3];      /* the share of the gap that is left at the end; falling, rising */
    float left_mean[2][3]; /* and on average during the step */
} lvds_response;

lvds_response lvds_response_of(const lvds_optics_spec *optics, double step_s);

static inline float lvds_response_share(const float terms[2][3], bool rising, float greyness) {
    const float up[3] = {terms[1][0], terms[1][1], terms[1][2]},
                down[3] = {terms[0][0], terms[0][1], terms[0][2]};
    return (rising ? up[0] : down[0]) +
           greyness * ((rising ? up[1] : down[1]) + greyness * (rising ? up[2] : down[2]));
}

/* Moves `states` one step on, and turns `tones` from the targets into the means over the step.
 * `codes` run from 0 to 1. False once every state has arrived. */
static inline __attribute__((always_inline)) bool
lvds_response_step(lvds_response response, const float *codes, float *restrict tones,
                   float *restrict states, size_t count) {
    const float arrived = 2e-5F; /* far below one step of sRGB, even near black */
    int moving = 0;
    for (size_t i = 0; i < count; i++) {
        const float gap = states[i] - tones[i], greyness = 4 * codes[i] * (1 - codes[i]);
        const float left =
            gap * lvds_response_share((const float(*)[3])response.left, gap < 0, greyness);
        states[i] = tones[i] + (fabsf(left) < arrived ? 0 : left);
        tones[i] +=
            gap * lvds_response_share((const float(*)[3])response.left_mean, gap < 0, greyness);
        moving |= gap != 0;
    }
    return moving;
}

#endif
