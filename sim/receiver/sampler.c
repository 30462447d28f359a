#include "receiver/sampler.h"

#include "core/random.h"

#include <string.h>

enum { MOST_COASTED_PERIODS = 4096, MOST_BAD_RISES = 16 };

void lvds_sampler_init(lvds_sampler *sampler, const lvds_receiver_spec *spec, uint64_t key,
                       lvds_word_sink sink, void *context) {
    memset(sampler, 0, sizeof *sampler);
    sampler->spec = spec;
    sampler->key = key;
    sampler->sink = sink;
    sampler->context = context;
    sampler->clock_level = LVDS_LEVEL_UNKNOWN;
    memset(sampler->levels, LVDS_LEVEL_UNKNOWN, sizeof sampler->levels);
}

/* The first slot whose strobe comes after an edge at `position`, in slots from the word's start. */
static inline unsigned first_slot_after(const lvds_sampler *s, uint32_t lane, double position,
                                        double window_ui) {
    const int slot = (int)position;
    const double from_strobe = position - slot - 0.5;
    if (fabs(from_strobe) >= window_ui || lane == LVDS_CLOCK_LANE)
        return (unsigned)(slot + (from_strobe > 0));
    const double instant =
        window_ui *
        (2 * lvds_uniform(s->key, (s->words * LVDS_LANES + lane) * LVDS_SLOTS + (uint64_t)slot) -
         1);
    return (unsigned)(slot + (from_strobe > instant));
}

/* Each lane is two words in one: its levels, and above them which are unknown. */
static void latch_word(lvds_sampler *s, double start_s, double period_s) {
    static const uint16_t filled[] = {0, LVDS_WORD_MASK, LVDS_WORD_MASK << 8};
    const double per_second = LVDS_SLOTS / period_s, window_ui = s->spec->window_s * per_second;
    uint16_t words[LVDS_LANES];
    for (size_t lane = 0; lane < LVDS_LANES; lane++)
        words[lane] = filled[s->levels[lane]];
    size_t head = s->head;
    for (; head < s->tail; head++) {
        const lvds_edge edge = s->queue[head];
        const double position = (edge.time_s - start_s) * per_second;
        if (!(position < LVDS_SLOTS))
            break;
        const unsigned later =
            (LVDS_WORD_MASK >>
             first_slot_after(s, edge.wire, position > 0 ? position : 0, window_ui)) *
            0x101U;
        words[edge.wire] = (uint16_t)((words[edge.wire] & ~later) | (filled[edge.level] & later));
        if (position > -0.5 && edge.level != LVDS_LEVEL_UNKNOWN &&
            (s->periods > 3 || position > 0.5)) {
            const double phase = position + 0.5 - (int)(position + 0.5);
            struct lvds_phase_bin *bin = &s->phases[edge.wire].bins[(int)(phase * LVDS_PHASE_BINS)];
            bin->count++;
            bin->sum_ui += phase - 0.5;
        }
        s->levels[edge.wire] = edge.level;
    }
    s->head = head;
    lvds_sampled_word word = {
        .time_s = start_s, .period_s = s->pll.period_s, .is_first = s->periods == 3};
    for (size_t lane = 0; lane < LVDS_LANES; lane++) {
        word.lanes[lane] =
            (uint8_t)((words[lane] | (s->spec->fail_safe ? words[lane] >> 8 : 0)) & LVDS_WORD_MASK);
        word.unknown |= lane != LVDS_CLOCK_LANE && words[lane] >> 8;
    }
    s->words++;
    s->covered_s += period_s;
    s->sink(s->context, &word);
}

/* A word runs from two slots after one rising edge to two slots after the next, so it is latched
 * when a third has come. */
static void take_rise(lvds_sampler *s, double time_s) {
    const double late_s = time_s - s->origin_s - (double)s->periods * s->pll.period_s;
    const double recovered_s = time_s - lvds_pll_untracked_s(&s->pll, late_s);
    const double period_s =
        lvds_clamp(s->recovered_s[1] - s->recovered_s[0], s->pll.period_s / 2, 2 * s->pll.period_s);
    if (++s->periods > 2)
        latch_word(s, s->recovered_s[0] + period_s * LVDS_EDGE_TO_WORD_SLOTS / LVDS_SLOTS,
                   period_s);
    s->recovered_s[0] = s->recovered_s[1];
    s->recovered_s[1] = recovered_s;
    s->last_rise_s = time_s;
}

/* The oscillator runs on over missing edges, for a while. */
static void coast(lvds_sampler *s, double periods) {
    for (int i = 0; i < (int)lvds_clamp(periods, 0, MOST_COASTED_PERIODS); i++)
        take_rise(s, s->last_rise_s + s->pll.period_s);
    s->running = periods <= MOST_COASTED_PERIODS;
}

static void look_for_steady_clock(lvds_sampler *s, double time_s) {
    const size_t count = s->rise_count;
    const double mean_s =
        count > 1 ? (s->rises_s[count - 1] - s->rises_s[0]) / (double)(count - 1) : 0;
    if (count > 1 && !(fabs(time_s - s->rises_s[count - 1] - mean_s) < 0.15 * mean_s)) {
        s->rises_s[0] = s->rises_s[count - 1];
        s->rise_count = 1;
    }
    s->rises_s[s->rise_count++] = time_s;
    if (s->rise_count <= LVDS_STEADY_PERIODS)
        return;
    s->rise_count = s->bad_rises = 0;
    s->running = mean_s > 1e-12 && mean_s < 1e3;
    if (!s->running)
        return;
    s->pll = lvds_pll_of(s->spec, (time_s - s->rises_s[0]) / LVDS_STEADY_PERIODS);
    s->origin_s = s->rises_s[0];
    s->periods = 0;
    for (size_t i = 0; i <= LVDS_STEADY_PERIODS; i++)
        take_rise(s, s->rises_s[i]);
}

static void follow_rise(lvds_sampler *s, double time_s) {
    const double periods = (time_s - s->last_rise_s) / s->pll.period_s,
                 whole = floor(periods + 0.5);
    if (whole < 1 || (fabs(periods - whole) > 0.2 && whole <= MOST_COASTED_PERIODS)) {
        s->running = ++s->bad_rises <= MOST_BAD_RISES;
        return;
    }
    s->bad_rises = 0;
    coast(s, whole - 1);
    if (s->running)
        take_rise(s, time_s);
}

/* Without a clock, nothing takes edges from the queue; the older half then only sets the levels. */
static void make_room(lvds_sampler *s) {
    if (s->head < LVDS_SAMPLER_QUEUE / 2 && s->running)
        coast(s, (s->queue[LVDS_SAMPLER_QUEUE / 2].time_s - s->last_rise_s) / s->pll.period_s);
    for (; s->head < LVDS_SAMPLER_QUEUE / 2; s->head++)
        s->levels[s->queue[s->head].wire] = s->queue[s->head].level;
    memmove(s->queue, s->queue + s->head, (s->tail - s->head) * sizeof *s->queue);
    s->tail -= s->head;
    s->head = 0;
}

void lvds_sampler_edge(lvds_sampler *sampler, lvds_edge edge) {
    if (sampler->tail == LVDS_SAMPLER_QUEUE)
        make_room(sampler);
    sampler->queue[sampler->tail++] = edge;
    if (edge.wire != LVDS_CLOCK_LANE || edge.level == LVDS_LEVEL_UNKNOWN)
        return;
    const bool rises = sampler->clock_level == 0 && edge.level == 1;
    sampler->clock_level = edge.level;
    if (rises && sampler->running)
        follow_rise(sampler, edge.time_s);
    if (rises && !sampler->running)
        look_for_steady_clock(sampler, edge.time_s);
}

void lvds_sampler_finish(lvds_sampler *sampler, double end_s) {
    const double last_strobe_periods = (LVDS_EDGE_TO_WORD_SLOTS - 0.5) / LVDS_SLOTS;
    if (sampler->running)
        coast(sampler,
              floor((end_s - sampler->last_rise_s) / sampler->pll.period_s - last_strobe_periods) +
                  1);
}

lvds_edge_spread lvds_edge_spread_of(const lvds_edge_phases *phases) {
    double x = 0, y = 0, count = 0, sum = 0, squares = 0, worst = 0;
    for (const struct lvds_phase_bin *bin = phases->bins; bin < phases->bins + LVDS_PHASE_BINS;
         bin++) {
        x += bin->count > 0 ? bin->count * cos(2 * LVDS_PI * bin->sum_ui / bin->count) : 0;
        y += bin->count > 0 ? bin->count * sin(2 * LVDS_PI * bin->sum_ui / bin->count) : 0;
    }
    /* Edges are unwrapped about their circular mean, so that a skew near half a UI stays whole. */
    const double centre = atan2(y, x) / (2 * LVDS_PI);
    for (const struct lvds_phase_bin *bin = phases->bins; bin < phases->bins + LVDS_PHASE_BINS;
         bin++) {
        if (bin->count == 0)
            continue;
        const double phase = bin->sum_ui / bin->count, unwrapped = phase - round(phase - centre);
        count += bin->count;
        sum += bin->count * unwrapped;
        squares += bin->count * unwrapped * unwrapped;
        worst = fmax(worst, fabs(unwrapped));
    }
    const double mean = sum / count;
    return (lvds_edge_spread){mean, count > 0 ? sqrt(fmax(squares / count - mean * mean, 0)) : NAN,
                              count > 0 ? worst : NAN};
}
