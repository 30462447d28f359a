/* The side bar's tab for the glass, and how it is lit and looked at. */
#include "viewer/widgets.h"

#include "core/text.h"

#include <math.h>
#include <string.h>

static const lvds_range no_limit = {NAN, NAN, NAN};

static void switch_setting(viewer_state *state, const viewer_widget *widget, double value) {
    (void)value;
    viewer_set(state, widget->key, widget->on ? "off" : "on");
}

static void add_switch(viewer_page *page, const char *label, viewer_operation operate,
                       const char *key, bool on, const char *hint) {
    viewer_widget *check = viewer_add_row(page, WIDGET_CHECK, label, operate);
    check->key = key;
    check->on = on;
    check->hint = hint;
}

static void slide_angle(viewer_state *state, const viewer_widget *widget, double value) {
    const lvds_viewing *viewing = &state->setup->viewing;
    const double h = widget->index ? viewing->horizontal_deg : value,
                 v = widget->index ? value : viewing->vertical_deg;
    char text[200] = "";
    lvds_append(text, sizeof text, "%s,%s", lvds_show(h, LVDS_NUMBER).text,
                lvds_show(v, LVDS_NUMBER).text);
    viewer_replace(state, "angle", 0, h == 0 && v == 0 ? NULL : text);
}

static void add_angle(viewer_page *page, const char *label, size_t axis, double value,
                      lvds_range datasheet) {
    viewer_widget *slider = viewer_add_row(page, WIDGET_SLIDER, label, slide_angle);
    slider->index = axis;
    viewer_set_slider(slider, (viewer_slider){-89, 89, value, 0, LVDS_ANGLE,
                                              .limit = {-datasheet.typ, NAN, datasheet.typ}});
}

static viewer_widget *add_slider(viewer_page *page, const char *label, const char *key,
                                 viewer_slider range) {
    viewer_widget *slider = viewer_add_row(page, WIDGET_SLIDER, label, viewer_slide_setting);
    slider->key = key;
    viewer_set_slider(slider, range);
    return slider;
}

static void switch_frc(viewer_state *state, const viewer_widget *widget, double value) {
    (void)value;
    size_t index = 0;
    while (viewer_value_at(state, "set", index) &&
           !lvds_after(viewer_value_at(state, "set", index), "optics.frc"))
        index++;
    viewer_replace(state, "set", index, widget->on ? "optics.frc=off" : "optics.frc=on");
}

/* One of each in the middle, where zooming in finds them. */
static void switch_defects(viewer_state *state, const viewer_widget *widget, double value) {
    (void)value;
    const lvds_panel_spec *panel = &state->setup->panel->spec;
    char stuck[48] = "", dead[48] = "";
    lvds_append(stuck, sizeof stuck, "%zu,%zu,g", panel->width / 2, panel->height / 2);
    lvds_append(dead, sizeof dead, "%zu,%zu", panel->width * 2 / 5, panel->height / 3);
    viewer_set(state, "stuck-pixel", widget->on ? NULL : stuck);
    viewer_set(state, "dead-pixel", widget->on ? NULL : dead);
}

static void replay(viewer_state *state, const viewer_widget *widget, double value) {
    (void)widget;
    (void)value;
    state->wants |= WANTS_RESTART;
    state->paused = false;
}

void viewer_fill_glass_tab(viewer_page *page) {
    const lvds_setup *setup = page->state->setup;
    const lvds_viewing *viewing = &setup->viewing;
    const lvds_optics_spec *optics = &setup->panel->spec.optics;
    viewer_add_row(page, WIDGET_HEADING, "The viewer", NULL);
    add_angle(page, "From the left or right", 0, viewing->horizontal_deg,
              optics->horizontal_angle_deg);
    add_angle(page, "From below or above", 1, viewing->vertical_deg, optics->vertical_angle_deg);
    viewer_widget *distance =
        add_slider(page, "Distance", "distance",
                   (viewer_slider){0.2, 5, viewing->distance_m > 0 ? viewing->distance_m : 5, 5,
                                   LVDS_LENGTH, true, false, no_limit});
    if (viewing->distance_m == 0)
        viewer_set_text(distance, "far");
    add_switch(page, "Adapted to the panel's white", switch_setting, "adapt", viewing->adapt, NULL);
    viewer_add_row(page, WIDGET_HEADING, "Light", NULL);
    add_slider(page, "Backlight", "backlight",
               (viewer_slider){0, 1, viewing->backlight, 1, LVDS_PERCENT, .limit = no_limit});
    add_slider(
        page, "Ambient light", "ambient",
        (viewer_slider){0, 5000, viewing->ambient_lx, 0, LVDS_ILLUMINANCE, .limit = no_limit});
    add_switch(page, "Uneven backlight", switch_setting, "uniformity", viewing->uniformity,
               "As the datasheet's uniformity allows");
    viewer_add_row(page, WIDGET_HEADING, "The cell", NULL);
    add_switch(page, "Response time", switch_setting, "response", viewing->response,
               "Shows best with the source moving-bar");
    add_switch(page, "Crosstalk", switch_setting, "crosstalk", viewing->crosstalk,
               "Shows best with the source crosstalk");
    add_switch(page, "Vcom flicker", switch_setting, "flicker", viewing->flicker,
               "Shows with the source vcom-dot or vcom-two-line");
    add_switch(page, "6 bits with FRC", switch_frc, NULL, optics->frc, "Zoom in on a gradient");
    add_switch(page, "A stuck and a dead pixel", switch_defects, NULL, viewing->defect_count, NULL);
    viewer_add_row(page, WIDGET_HEADING, "Power sequence", NULL);
    if (setup->timeline)
        viewer_add_row(page, WIDGET_BUTTON, "Play it again", replay);
    else
        viewer_add_row(page, WIDGET_NOTE, "", NULL)->hint =
            "Start with --power FILE, or drop a timeline here, to play one.";
}
