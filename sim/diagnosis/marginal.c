/* Lanes that err at random. A late lane is wrong only where a bit differs from the one before, an
 * early one where it differs from the next, and a noisy one anywhere. */
#include "diagnosis/diagnosis.h"

#include "core/text.h"
#include "wire/faults.h"

enum { LATE, EARLY, ANYWHERE, MANNERS };

typedef struct lane_count {
    double chances[MANNERS], errors[MANNERS];
} lane_count;

typedef struct census {
    lane_count lanes[LVDS_MAX_LINKS][LVDS_MAX_DATA_LANES];
    double wrong_pixels, wrong_rows;
} census;

/* Chances are many, so a few rows tell enough. */
enum { ROWS_PER_COUNTED_ROW = 5 };

static void count_bits(const uint32_t *lane_colours, uint32_t wrong,
                       const uint32_t exposed[MANNERS], double weight, lane_count *lanes) {
    for (size_t lane = 0; lane_colours[lane]; lane++)
        for (size_t manner = 0; manner < MANNERS; manner++) {
            lanes[lane].chances[manner] +=
                weight * __builtin_popcount(exposed[manner] & lane_colours[lane]);
            lanes[lane].errors[manner] +=
                __builtin_popcount(exposed[manner] & lane_colours[lane] & wrong);
        }
}

/* `taps[ANYWHERE]` give the right bits, and the others their neighbours. */
static census take_census(const lvds_diagnosis *d, const lvds_taps taps[MANNERS],
                          const lvds_picture *picture) {
    const lvds_mapping *mapping = &lvds_diagnosis_panel(d)->mapping;
    const uint32_t colours = lvds_panel_colours(mapping);
    uint32_t lane_colours[LVDS_MAX_DATA_LANES + 1] = {0};
    for (size_t lane = 0; lane < mapping->lanes; lane++)
        lane_colours[lane] = lvds_lane_colours(mapping, lane);
    census c = {0};
    for (size_t y = 0; y < picture->height; y++) {
        const double before = c.wrong_pixels,
                     weight = y % ROWS_PER_COUNTED_ROW ? 0 : ROWS_PER_COUNTED_ROW;
        for (size_t x = 0, link, word; x < picture->width; x++) {
            lvds_transmitter_locate(&d->raster.host, x, y, &link, &word);
            const uint32_t right = lvds_taps_read(taps[ANYWHERE].colours[link], &d->raster, word);
            const uint32_t wrong =
                (right ^ lvds_bus_colour(picture, y * picture->width + x)) & colours;
            if (!wrong && weight == 0)
                continue;
            const uint32_t exposed[] = {
                right ^ lvds_taps_read(taps[LATE].colours[link], &d->raster, word),
                right ^ lvds_taps_read(taps[EARLY].colours[link], &d->raster, word), colours};
            count_bits(lane_colours, wrong, exposed, weight, c.lanes[link]);
            c.wrong_pixels += wrong != 0;
        }
        c.wrong_rows += c.wrong_pixels > before;
    }
    return c;
}

static bool counts_agree(double a, double b) {
    return fabs(a - b) <= 4 * sqrt(a + b) + 0.03 * (a + b);
}

/* The fault that gives a lane these errors; false if none does. */
static bool name_fault(const lvds_setup *setup, const lane_count *lane, const char *link,
                       size_t index, lvds_suspect *suspect) {
    const size_t manner = lane->errors[EARLY] > lane->errors[LATE] ? EARLY : LATE;
    const double window_s = setup->panel->spec.receiver.window_s, errors = lane->errors[ANYWHERE];
    *suspect = (lvds_suspect){0};
    if (lane->errors[manner] < errors) {
        lvds_append(suspect->text, sizeof suspect->text, "ber:%sd%zu=%.2e", link, index,
                    errors / lane->chances[ANYWHERE]);
        return errors < 0.05 * lane->chances[ANYWHERE];
    }
    /* The share that goes wrong grows evenly as the edge crosses the receiver's window. */
    const double depth_s = 2 * window_s * fmin(errors / lane->chances[manner], 1);
    const double skew_s = setup->wiring.ends.ui_s / 2 - window_s + depth_s;
    lvds_append(suspect->text, sizeof suspect->text, "skew:%sd%zu=%.*fps", link, index,
                depth_s > 30e-12 ? 0 : 3, (manner == LATE ? 1e12 : -1e12) * skew_s);
    return true;
}

static void add_count(lane_count *sum, const lane_count *part) {
    for (size_t manner = 0; manner < MANNERS; manner++) {
        sum->chances[manner] += part->chances[manner];
        sum->errors[manner] += part->errors[manner];
    }
}

/* A lane that errs alike on every link is one fault. */
static bool blame_lane(const lvds_setup *setup, const census *seen, size_t lane,
                       lvds_theory *theory, lane_count *blamed) {
    const lvds_panel_spec *panel = &setup->panel->spec;
    lane_count sum = {0};
    bool alike = true;
    for (size_t link = 0; link < panel->links; link++) {
        add_count(&sum, &seen->lanes[link][lane]);
        alike = alike && seen->lanes[link][lane].errors[ANYWHERE] > 0;
        for (size_t manner = 0; manner < MANNERS; manner++)
            alike = alike && counts_agree(seen->lanes[link][lane].errors[manner],
                                          seen->lanes[0][lane].errors[manner]);
    }
    for (size_t link = 0; link < (alike ? 1 : panel->links); link++) {
        const lane_count *count = alike ? &sum : &seen->lanes[link][lane];
        if (count->errors[ANYWHERE] == 0)
            continue;
        if (theory->count == LVDS_MAX_THEORY ||
            !name_fault(setup, count, lvds_link_prefix(panel, alike ? LVDS_EVERY_LINK : link), lane,
                        &theory->parts[theory->count++]))
            return false;
        add_count(blamed, count);
    }
    return true;
}

/* Rows and pixels tell errors that are spread from those that a window or cursor makes. */
static bool censuses_agree(const census *a, const census *b) {
    bool agree = counts_agree(a->wrong_pixels, b->wrong_pixels) &&
                 counts_agree(a->wrong_rows, b->wrong_rows);
    for (size_t link = 0; link < LVDS_MAX_LINKS; link++)
        for (size_t lane = 0; lane < LVDS_MAX_DATA_LANES; lane++)
            for (size_t manner = 0; manner < MANNERS; manner++)
                agree = agree && counts_agree(a->lanes[link][lane].errors[manner],
                                              b->lanes[link][lane].errors[manner]);
    return agree;
}

bool lvds_diagnose_marginal(lvds_diagnosis *diagnosis, const lvds_theory *base,
                            const lvds_picture *seen, lvds_error *error) {
    enum { FEWEST_WRONG_ROWS = 20 }; /* fewer are no statistics */
    const lvds_setup *setup = diagnosis->reference->setup;
    lvds_taps taps[MANNERS];
    if (!lvds_taps_of(base, setup, -1, &taps[LATE]) ||
        !lvds_taps_of(base, setup, 1, &taps[EARLY]) ||
        !lvds_taps_of(base, setup, 0, &taps[ANYWHERE]) || !lvds_taps_keep_place(&taps[ANYWHERE]))
        return true;
    const census observed = take_census(diagnosis, taps, seen);
    lvds_theory theory = *base;
    lane_count blamed = {0};
    for (size_t lane = 0; lane < setup->panel->spec.mapping.lanes; lane++)
        if (observed.wrong_rows < FEWEST_WRONG_ROWS ||
            !blame_lane(setup, &observed, lane, &theory, &blamed))
            return true;
    lvds_sim *sim = lvds_diagnosis_try(diagnosis, &theory, error);
    const lvds_picture *received = sim ? lvds_sim_picture(sim, LVDS_STAGE_RECEIVED, error) : NULL;
    const census simulated = received ? take_census(diagnosis, taps, received) : (census){0};
    if (received && censuses_agree(&observed, &simulated))
        lvds_diagnosis_accept(
            diagnosis, (lvds_explanation){theory,
                                          fmin(observed.wrong_pixels, simulated.wrong_pixels) /
                                              fmax(observed.wrong_pixels, simulated.wrong_pixels),
                                          blamed.errors[ANYWHERE] / blamed.chances[ANYWHERE]});
    lvds_sim_free(sim);
    return received;
}
