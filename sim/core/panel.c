#include "core/panel.h"

const lvds_xy lvds_srgb_colours[4] = {{0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}, {0.3127, 0.3290}};

bool lvds_white_is_inside(const lvds_xy primaries[3], lvds_xy white) {
    for (size_t i = 0; i < 3; i++) {
        const lvds_xy a = primaries[i], b = primaries[(i + 1) % 3];
        if ((b.x - a.x) * (white.y - a.y) - (b.y - a.y) * (white.x - a.x) < 1e-4)
            return false;
    }
    return true;
}

static void apply_porches(const lvds_timing_spec *timing, size_t index, size_t scale,
                          lvds_axis *axis) {
    const size_t blank = lvds_total(axis) - axis->active;
    if (!isnan(timing->front_porch[index]))
        axis->front_porch = lvds_min((size_t)timing->front_porch[index] * scale, blank);
    axis->sync = lvds_min(
        isnan(timing->sync_length[index]) ? axis->sync : (size_t)timing->sync_length[index] * scale,
        blank - axis->front_porch);
    axis->back_porch = blank - axis->front_porch - axis->sync;
    axis->polarity = timing->sync_active_high[index] ? LVDS_SYNC_POSITIVE : LVDS_SYNC_NEGATIVE;
}

lvds_mode lvds_panel_typical_mode(const lvds_panel_spec *panel) {
    const lvds_timing_spec *timing = &panel->timing;
    lvds_mode mode = {
        .pixel_clock_hz = timing->clock_hz.typ * (double)panel->links,
        .h = lvds_axis_from_total(panel->width, (size_t)timing->htotal.typ * panel->links,
                                  panel->links),
        .v = lvds_axis_from_total(panel->height, (size_t)timing->vtotal.typ, 1),
    };
    apply_porches(timing, 0, panel->links, &mode.h);
    apply_porches(timing, 1, 1, &mode.v);
    if (panel->wants_syncs_low)
        mode.h.polarity = mode.v.polarity = LVDS_SYNC_HELD_LOW;
    return mode;
}
