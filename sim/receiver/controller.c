#include "receiver/controller.h"

#include <stdlib.h>

bool lvds_controller_init(lvds_controller *controller, const lvds_panel_spec *panel, size_t de_slot,
                          lvds_error *error) {
    *controller = (lvds_controller){
        .rows = panel->height,
        .columns = panel->width / panel->links,
        .gap_words = (size_t)(panel->timing.frame_gap_lines * panel->timing.htotal.typ),
        .de_mask = lvds_slot_mask(de_slot),
        .spans = lvds_alloc(panel->height, sizeof(lvds_span), error),
    };
    return controller->spans != NULL;
}

void lvds_controller_release(lvds_controller *controller) {
    free(controller->spans);
    controller->spans = NULL;
}

void lvds_controller_lose_place(lvds_controller *controller) {
    controller->next_row = controller->row = controller->rows;
    controller->de = false;
    controller->low_words = 0;
}

static void take_words(lvds_controller *c, size_t word, size_t count) {
    const size_t taken = lvds_min(count, c->columns - c->column);
    if (taken && c->row < c->rows)
        c->spans[c->span_count++] = (lvds_span){word, taken, c->row, c->column};
    c->column += taken;
}

/* With every row taken, only the next gap matters. Leaping from the last high word in each gap's
 * length saves following a noisy DE edge by edge. */
static size_t skip_surplus(lvds_controller *c, const uint8_t *de_lane, size_t at, size_t to) {
    while (c->gap_words && at + c->gap_words < to) {
        size_t last = at + c->gap_words;
        while (last > at && !(de_lane[last] & c->de_mask))
            last--;
        if (last == at)
            break;
        at = last;
    }
    return at;
}

size_t lvds_controller_scan(lvds_controller *controller, const lvds_kernels *kernels,
                            const uint8_t *de_lane, size_t from, size_t to) {
    lvds_controller *c = controller;
    c->span_count = 0;
    for (size_t at = from; at < to;) {
        const size_t run = kernels->find_level(de_lane + at, c->de_mask, !c->de, to - at);
        if (c->de)
            take_words(c, at, run);
        c->low_words = c->de ? 0 : c->low_words + run;
        at += run;
        if (c->low_words > c->gap_words && c->next_row) {
            c->next_row = 0;
            return at;
        }
        if (at == to)
            break;
        c->de = !c->de;
        if (c->de) {
            c->row = c->next_row;
            c->next_row = lvds_min(c->row + 1, c->rows);
            c->column = 0;
            at = c->row == c->rows ? skip_surplus(c, de_lane, at, to) : at;
        }
    }
    return to;
}
