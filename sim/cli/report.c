#include "cli/report.h"

#include "core/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

json_t *cli_json_text(const char *text) {
    json_t *string = text ? json_string(text) : json_null();
    char *plain = string ? NULL : strdup(text);
    if (!plain)
        return string;
    lvds_make_utf8(plain);
    string = json_string(plain);
    free(plain);
    return string;
}

json_t *cli_json_number(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *cli_json_picoseconds(double seconds) {
    return cli_json_number(round(seconds * 1e14) / 100 + 0.0);
}

json_t *cli_json_count(uint64_t count) {
    return json_integer((json_int_t)count);
}

json_t *cli_json_findings(const lvds_findings *findings) {
    json_t *list = json_array();
    for (const lvds_finding *f = findings->items; f < findings->items + findings->count; f++)
        json_array_append_new(
            list, json_pack("{ss ss so so so so}", "id", f->id, "severity",
                            lvds_severity_name(f->severity), "message", cli_json_text(f->message),
                            "measured", cli_json_number(f->measured), "min",
                            cli_json_number(f->min), "max", cli_json_number(f->max)));
    return list;
}

static void add_axis(json_t *object, char letter, const lvds_axis *axis) {
    static const char *const names[] = {"active", "front_porch", "sync_len", "back_porch", "total"};
    static const char *const polarities[] = {NULL, "positive", "negative", "low"};
    const size_t values[] = {axis->active, axis->front_porch, axis->sync, axis->back_porch,
                             lvds_total(axis)};
    char key[32];
    for (size_t i = 0; i < LVDS_COUNT(names); i++) {
        snprintf(key, sizeof key, "%c%s", letter, names[i]);
        json_object_set_new(object, key, cli_json_count(values[i]));
    }
    snprintf(key, sizeof key, "%csync_polarity", letter);
    json_object_set_new(object, key, cli_json_text(polarities[axis->polarity]));
}

void cli_json_add_mode(json_t *object, const lvds_mode *mode) {
    json_object_set_new(object, "pixel_clock_hz", json_integer(llround(mode->pixel_clock_hz)));
    json_object_set_new(object, "frame_rate_hz", cli_json_number(lvds_mode_frame_rate_hz(mode)));
    add_axis(object, 'h', &mode->h);
    add_axis(object, 'v', &mode->v);
}

void cli_json_add_metrics(json_t *object, const lvds_metrics *metrics) {
    static const lvds_metrics none = {
        .psnr_db = NAN, .ssim = NAN, .delta_e_max = NAN, .delta_e_mean = NAN};
    const lvds_metrics *m = metrics ? metrics : &none;
    const lvds_region box = m->bounds;
    json_object_update_new(
        object,
        json_pack(
            "{so so so so so so so so}", "compared_pixels",
            metrics ? cli_json_count(m->compared_pixels) : json_null(), "different_pixels",
            metrics ? cli_json_count(m->different_pixels) : json_null(), "max_difference",
            metrics ? cli_json_count(m->max_difference) : json_null(), "bounding_box",
            m->different_pixels ? json_pack("{si si si si}", "x", (int)box.x, "y", (int)box.y,
                                            "width", (int)box.width, "height", (int)box.height)
                                : json_null(),
            "psnr_db", cli_json_number(m->psnr_db), "ssim", cli_json_number(m->ssim), "delta_e_max",
            cli_json_number(m->delta_e_max), "delta_e_mean", cli_json_number(m->delta_e_mean)));
}

void cli_describe_setup(const lvds_settings *settings, const lvds_setup *setup, char *text,
                        size_t size) {
    snprintf(text, size, "%s, link clock %s", setup->panel->spec.name,
             lvds_show(lvds_setup_clock_hz(setup), LVDS_FREQUENCY).text);
    size_t cursor = 0;
    for (const char *fault; (fault = lvds_settings_next(settings, "fault", &cursor));)
        lvds_append(text, size, ", %s", fault);
}

void cli_print_note(const char *note) {
    if (*note)
        fprintf(stderr, "note: %s\n", note);
}

void cli_print_findings(const lvds_findings *findings) {
    fflush(stdout);
    for (const lvds_finding *f = findings->items; f < findings->items + findings->count; f++)
        fprintf(stderr, "%s [%s]: %s\n", lvds_severity_name(f->severity), f->id, f->message);
}

void cli_progress_show(cli_progress *progress, double done, double total) {
    enum { WIDTH = 30 };
    const double now_s = lvds_now_s();
    if (progress->started_s == 0)
        progress->started_s = progress->drawn_s = now_s;
    if (now_s - progress->drawn_s < 0.1 || done <= 0 || total <= 0 || !isatty(STDERR_FILENO))
        return;
    const double share = fmin(done / total, 1);
    const int filled = (int)(WIDTH * share);
    fprintf(stderr, "\r%s [%.*s%*s] %3.0f%%, %.0f s left\033[K", progress->label, filled,
            "##############################", WIDTH - filled, "", 100 * share,
            (now_s - progress->started_s) * (1 - share) / share);
    progress->drawn_s = now_s;
    progress->visible = true;
}

void cli_progress_clear(cli_progress *progress) {
    if (progress->visible)
        fputs("\r\033[K", stderr);
    progress->visible = false;
}
