/* A rectangle in a figure or window. */
#ifndef LVDS_PLOT_BOX_H
#define LVDS_PLOT_BOX_H

#include <stdbool.h>

typedef struct plot_box {
    double x, y, width, height;
} plot_box;

static inline bool plot_contains(plot_box box, double x, double y) {
    return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}

static inline plot_box plot_inset(plot_box box, double x, double y) {
    return (plot_box){box.x + x, box.y + y, box.width - 2 * x, box.height - 2 * y};
}

/* Takes a piece off the left, or the top, of `box`. */
static inline plot_box plot_take_left(plot_box *box, double width) {
    const plot_box piece = {box->x, box->y, width, box->height};
    box->x += width;
    box->width -= width;
    return piece;
}

static inline plot_box plot_take_top(plot_box *box, double height) {
    const plot_box piece = {box->x, box->y, box->width, height};
    box->y += height;
    box->height -= height;
    return piece;
}

#endif
