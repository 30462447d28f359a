#include "pipeline/strobe.h"

#include "core/random.h"
#include "wire/clock.h"

static double wander_bound_s(const lvds_pll *pll, const lvds_wander *wander) {
    double bound_s = wander->cycle_jitter_s / 4 * lvds_pll_worst_gain(pll);
    for (size_t i = 0; i < wander->tone_count; i++)
        bound_s +=
            wander->tones[i].peak_s * lvds_pll_error_gain(pll, wander->tones[i].frequency_hz);
    return bound_s + lvds_pll_sweep_error_s(pll, 4 * wander->spread * wander->spread_rate_hz);
}

lvds_strobe_model lvds_strobe_model_of(const lvds_wiring *wiring,
                                       const lvds_receiver_spec *receiver, size_t link,
                                       uint64_t seed) {
    const lvds_lane_wiring *clock = &wiring->links[link].lanes[LVDS_CLOCK_LANE];
    lvds_strobe_model model = {
        .pll = lvds_pll_of(receiver, LVDS_SLOTS * wiring->ends.ui_s),
        .wander = &wiring->links[clock->from_link].wander,
        .clock_jitter_s = lvds_clock_jitter_s(clock),
        .seed = seed,
        .key = lvds_random(lvds_random(seed, LVDS_RANDOM_CLOCK_PAIRS), link),
    };
    model.random_s = model.clock_jitter_s * lvds_pll_noise_gain(&model.pll);
    model.bound_s = wander_bound_s(&model.pll, model.wander) + 6.5 * model.random_s;
    return model;
}

bool lvds_strobe_model_equal(const lvds_strobe_model *a, const lvds_strobe_model *b) {
    return a->clock_jitter_s == 0 && b->clock_jitter_s == 0 &&
           lvds_wander_equal(a->wander, b->wander);
}

void lvds_strobe_errors(const lvds_strobe_model *model, int64_t first, size_t count,
                        float *error_s) {
    enum { PIECE = 512 };
    float draws[PIECE] = {0};
    lvds_pll pll = model->pll;
    const double bound_s = model->bound_s;
    const int64_t end = first + (int64_t)count;
    for (int64_t at = first - (int64_t)pll.settling_words; at < end;) {
        const size_t length = lvds_min(PIECE, (size_t)((at < first ? first : end) - at));
        double data_late_s[PIECE];
        lvds_wander_fill(model->wander, model->seed, pll.period_s, at, length, data_late_s);
        if (model->clock_jitter_s > 0)
            lvds_gaussians(model->key, (uint64_t)at, length, draws);
        for (size_t i = 0; i < length; i++) {
            const double own_s = model->clock_jitter_s * draws[i];
            const double miss_s = own_s - lvds_pll_untracked_s(&pll, data_late_s[i] + own_s);
            if (at >= first)
                error_s[(size_t)(at - first) + i] = (float)lvds_clamp(miss_s, -bound_s, bound_s);
        }
        at += (int64_t)length;
    }
}
