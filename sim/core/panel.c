#include "core/panel.h"

lvds_mode lvds_panel_typical_mode(const lvds_panel_spec *panel) {
    const lvds_timing_spec *timing = &panel->timing;
    lvds_mode mode = {
        .pixel_clock_hz = timing->clock_hz.typ * (double)panel->links,
        .h = lvds_axis_from_total(panel->width, (size_t)timing->htotal.typ * panel->links,
                                  panel->links),
        .v = lvds_axis_from_total(panel->height, (size_t)timing->vtotal.typ, 1),
    };
    if (panel->wants_syncs_low)
        mode.h.polarity = mode.v.polarity = LVDS_SYNC_HELD_LOW;
    return mode;
}
