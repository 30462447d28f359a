#include "diagnosis/camera.h"

enum { MIXING = 0, FLARE = 9, FIELD = 12, TONE = 24, DETAIL = 27, TERMS = LVDS_CAMERA_TERMS };
enum { FIELD_TERMS = TONE - FIELD, ACTIVE = 3 + 1 + FIELD_TERMS + 3 + 1, ROUNDS = 7 };

/* How large each term may well be. */
static double usual_size(size_t term) {
    if (term < FLARE)
        return term % 4 ? 0.08 : 0.4;
    return term < FIELD || term == DETAIL ? 0.03 : term < TONE ? 0.3 : 0.7;
}

typedef struct spot {
    double shape[FIELD_TERMS], shade, detail;
} spot;

static spot spot_of(const lvds_camera *camera, const lvds_sighting *seen, size_t patch) {
    const size_t row = patch / LVDS_PROBE_COLUMNS;
    const double x = (double)(2 * (patch % LVDS_PROBE_COLUMNS) + 1) / LVDS_PROBE_COLUMNS - 1,
                 y = (double)(2 * row + 1) / LVDS_PROBE_ROWS - 1;
    spot s = {{x, y, x * x - 1.0 / 3, x * y, y * y - 1.0 / 3, x * x * x, x * x * y, x * y * y,
               y * y * y, x * x * x * x - 0.2, x * x * y * y - 1.0 / 9, y * y * y * y - 0.2},
              0,
              seen->has_detail[patch]};
    for (size_t i = 0; i < FIELD_TERMS; i++)
        s.shade += camera->terms[FIELD + i] * s.shape[i];
    s.shade = exp(s.shade);
    return s;
}

/* The value that the camera gives, and its slopes by the terms that bear on this channel. */
static double expose(const lvds_camera *camera, const spot *s, const double panel[3],
                     size_t channel, double slopes[ACTIVE]) {
    const double *mixing = camera->terms + MIXING + 3 * channel, *tone = camera->terms + TONE;
    const double gain = camera->gains[channel] * s->shade;
    const double direct = gain * (panel[channel] + mixing[0] * panel[0] + mixing[1] * panel[1] +
                                  mixing[2] * panel[2]);
    const double light = direct + camera->terms[FLARE + channel];
    /* sRGB without its limits, where the slope would vanish. */
    const bool is_dark = light <= 0.0031308;
    const double u = is_dark ? 12.92 * light : 1.055 * powf((float)light, 1 / 2.4F) - 0.055;
    const double bend = tone[0] + u * (tone[1] + u * tone[2]), arch = u * (1 - u);
    const double slope = (is_dark ? 12.92 : (u + 0.055) / (2.4 * light)) *
                         (1 + (1 - 2 * u) * bend + arch * (tone[1] + 2 * u * tone[2]));
    for (size_t i = 0; i < 3; i++)
        slopes[i] = slope * gain * panel[i];
    slopes[3] = slope;
    for (size_t i = 0; i < FIELD_TERMS; i++)
        slopes[4 + i] = slope * direct * s->shape[i];
    slopes[ACTIVE - 4] = arch;
    slopes[ACTIVE - 3] = arch * u;
    slopes[ACTIVE - 2] = arch * u * u;
    slopes[ACTIVE - 1] = s->detail;
    return u + arch * bend + s->detail * camera->terms[DETAIL];
}

static size_t term_of(size_t channel, size_t active) {
    return active < 3    ? MIXING + 3 * channel + active
           : active == 3 ? FLARE + channel
                         : FIELD + active - 4;
}

/* One Gauss-Newton step. Misses beyond `leniency` spreads count less, as glare would. */
static void improve(lvds_camera *camera, const lvds_sighting *seen, const lvds_readings *panel,
                    double leniency) {
    double sums[3][ACTIVE][ACTIVE + 1] = {0}, rows[TERMS * (TERMS + 1)] = {0}, slopes[ACTIVE + 1];
    for (size_t patch = 0; patch < LVDS_PATCHES; patch++) {
        const spot s = spot_of(camera, seen, patch);
        for (size_t c = 0; c < 3; c++) {
            if (isnan(seen->values[patch][c]))
                continue;
            const double miss = slopes[ACTIVE] =
                seen->values[patch][c] - expose(camera, &s, panel->patches[patch], c, slopes);
            const double spread = seen->spreads[patch] * leniency,
                         weight = 1 / (spread * spread + miss * miss);
            for (size_t i = 0; i < ACTIVE; i++)
                for (size_t k = 0; k <= ACTIVE; k++)
                    sums[c][i][k] += weight * slopes[i] * slopes[k];
        }
    }
    for (size_t c = 0; c < 3; c++)
        for (size_t i = 0; i < ACTIVE; i++)
            for (size_t k = 0; k <= ACTIVE; k++)
                rows[term_of(c, i) * (TERMS + 1) + (k == ACTIVE ? TERMS : term_of(c, k))] +=
                    sums[c][i][k];
    for (size_t i = 0; i < TERMS; i++) {
        const double stiffness = 1 / (usual_size(i) * usual_size(i));
        rows[i * (TERMS + 1) + i] += stiffness;
        rows[i * (TERMS + 1) + TERMS] -= stiffness * camera->terms[i];
    }
    const bool solved = lvds_solve(rows, TERMS);
    for (size_t i = 0; solved && i < TERMS; i++)
        camera->terms[i] += lvds_clamp(rows[i * (TERMS + 1) + TERMS], -0.5, 0.5);
}

lvds_camera lvds_camera_fit(const lvds_sighting *seen, const lvds_readings *panel) {
    static const double leniencies[ROUNDS] = {30, 15, 8, 4, 2, 2, 2};
    lvds_camera camera = {0};
    for (size_t c = 0; c < 3; c++) {
        double seen_sum = 1e-6, panel_sum = 1e-6;
        for (size_t patch = 0; patch < LVDS_PATCHES; patch++)
            if (!isnan(seen->values[patch][c])) {
                seen_sum += powf((float)seen->values[patch][c], 2.2F);
                panel_sum += panel->patches[patch][c];
            }
        camera.gains[c] = seen_sum / panel_sum;
    }
    /* No white balance brings back a channel that the panel has lost. */
    const double least_gain = fmin(camera.gains[0], fmin(camera.gains[1], camera.gains[2]));
    for (size_t c = 0; c < 3; c++)
        camera.gains[c] = fmin(camera.gains[c], 4 * least_gain);
    for (size_t round = 0; round < ROUNDS; round++)
        improve(&camera, seen, panel, leniencies[round]);
    return camera;
}

/* No camera takes more of a channel from another than from itself, and so passes red for blue. */
static bool is_a_camera(const lvds_camera *camera) {
    const double *mixing = camera->terms + MIXING;
    for (size_t i = 0; i < 9; i++)
        if (i % 4 && !(mixing[i] < 1 + mixing[i / 3 * 4]))
            return false;
    return true;
}

lvds_camera_score lvds_camera_judge(const lvds_camera *camera, const lvds_sighting *seen,
                                    const lvds_readings *panel) {
    if (!is_a_camera(camera))
        return (lvds_camera_score){INFINITY, 0};
    enum { EXPLAINED_SPREADS = 5 };
    double cost = 0, count = 0, explained = 0, slopes[ACTIVE];
    for (size_t patch = 0; patch < LVDS_PATCHES; patch++) {
        const spot s = spot_of(camera, seen, patch);
        for (size_t c = 0; c < 3; c++) {
            if (isnan(seen->values[patch][c]))
                continue;
            const double miss =
                (seen->values[patch][c] - expose(camera, &s, panel->patches[patch], c, slopes)) /
                seen->spreads[patch];
            cost += 2 * logf((float)(1 + miss * miss));
            explained += fabs(miss) < EXPLAINED_SPREADS;
            count++;
        }
    }
    for (size_t i = 0; i < TERMS; i++)
        cost += pow(camera->terms[i] / usual_size(i), 2);
    return (lvds_camera_score){isnan(cost) ? INFINITY : cost, count > 0 ? explained / count : 0};
}
