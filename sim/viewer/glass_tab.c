/* The side bar's tab for how the glass is looked at. */
#include "viewer/widgets.h"

static void switch_setting(viewer_state *state, const viewer_widget *widget, double value) {
    (void)value;
    viewer_set(state, widget->key, widget->on ? "off" : "on");
}

static void add_switch(viewer_page *page, const char *label, const char *key, bool on) {
    viewer_widget *check = viewer_add_row(page, WIDGET_CHECK, label, switch_setting);
    check->key = key;
    check->on = on;
}

void viewer_fill_glass_tab(viewer_page *page) {
    add_switch(page, "Show the panel's white as white", "adapt", page->state->setup->adapt);
}
