/* The test card. Exchanged bits cannot show where every value is 0 or 255, so most of it is
 * gradients, single bits, one-pixel detail and anti-aliased text. */
#include "host/patterns.h"

#include <math.h>
#include <stdio.h>

static const lvds_rgb paper = {0.086, 0.098, 0.122}, frame = {0.20, 0.22, 0.26};
static const lvds_rgb ink = {0.93, 0.94, 0.96}, faint_ink = {0.60, 0.64, 0.70};

/* The layout is drawn on a 160 × 90 grid, stretched to the picture. */
typedef struct card {
    const lvds_canvas *canvas;
    double unit_x, unit_y, type_unit;
} card;

static lvds_rect place(const card *c, double x, double y, double width, double height) {
    return (lvds_rect){x * c->unit_x, y * c->unit_y, width * c->unit_x, height * c->unit_y};
}

static void label(const card *c, double x, double y, double align, const char *text) {
    lvds_canvas_text(c->canvas, x * c->unit_x, round(y * c->unit_y) + 0.5,
                     round(1.15 * c->type_unit), align, faint_ink, text);
}

static void number(const card *c, double x, double y, double align, size_t value) {
    char text[24];
    snprintf(text, sizeof text, "%zu", value);
    label(c, x, y, align, text);
}

/* A one-pixel outline, and coordinates along two edges, show a shifted or cropped picture. */
static void draw_edges(const card *c, lvds_rect area) {
    lvds_canvas_fill(c->canvas, area, lvds_grey(1));
    lvds_canvas_fill(c->canvas, lvds_inset(area, 1), paper);
    for (size_t i = 1; i < 8; i++) {
        const lvds_rect cell = lvds_cell(area, i, 8, i, 8);
        const double tick = c->type_unit;
        lvds_canvas_fill(c->canvas, (lvds_rect){cell.x, 0, 1, tick}, ink);
        lvds_canvas_fill(c->canvas, (lvds_rect){cell.x, area.height - tick, 1, tick}, ink);
        lvds_canvas_fill(c->canvas, (lvds_rect){0, cell.y, tick, 1}, ink);
        lvds_canvas_fill(c->canvas, (lvds_rect){area.width - tick, cell.y, tick, 1}, ink);
        number(c, 20 * (double)i, 1.7, 0.5, (size_t)round(cell.x));
        number(c, 1.4, 11.25 * (double)i - 0.6, 0, (size_t)round(cell.y));
    }
}

static void draw_title(const card *c, lvds_rect area) {
    char size[48];
    snprintf(size, sizeof size, "%.0fx%.0f  %u BIT", area.width, area.height, c->canvas->code_bits);
    lvds_canvas_text(c->canvas, 11.5 * c->unit_x, 10.5 * c->unit_y, 5 * c->type_unit, 0, ink,
                     "LVDSIM");
    lvds_canvas_text(c->canvas, 11.3 * c->unit_x, 18 * c->unit_y, 1.7 * c->type_unit, 0, ink, size);
}

static void draw_ramps(const card *c) {
    lvds_draw_ramps(c->canvas, place(c, 7, 66, 146, 16), NULL);
    const size_t steps = c->canvas->code_bits > 8 ? 1024 : 256;
    for (size_t i = 0; i <= 4; i++) {
        const double x = 7 + 146 * (double)i / 4;
        lvds_canvas_fill(c->canvas,
                         (lvds_rect){x * c->unit_x - (i == 4), 82 * c->unit_y, 1, c->unit_y},
                         faint_ink);
        number(c, x, 83.8, i == 0 ? 0 : i == 4 ? 1 : 0.5, lvds_min(i * steps / 4, steps - 1));
    }
}

/* Named, so that an exchange of red and blue needs no reference. */
static void draw_bars(const card *c) {
    static const char *const names[] = {"W", "Y", "C", "G", "M", "R", "B", "K"};
    label(c, 101, 6, 0, "COLOUR BARS");
    lvds_draw_bars(c->canvas, place(c, 101, 8.3, 52, 10), NULL);
    for (size_t i = 0; i < 8; i++)
        label(c, 101 + 6.5 * ((double)i + 0.5), 19.2, 0.5, names[i]);
}

static void draw_bits(const card *c) {
    const unsigned depth = c->canvas->code_bits;
    const lvds_rect area = place(c, 101, 26, 52, 15);
    label(c, 101, 23.7, 0, "SINGLE BITS");
    lvds_canvas_fill(c->canvas, area, frame);
    lvds_draw_bits(c->canvas, lvds_inset(area, 1), &(lvds_pattern){.pixels = 1});
    for (unsigned i = 0; i < depth; i++)
        number(c, 101 + 52 * (i + 0.5) / depth, 41.9, 0.5, depth - 1 - i);
}

/* Slanted lines turn ragged when odd and even pixels change places. */
static void draw_fan(const card *c, lvds_rect area) {
    lvds_canvas_fill(c->canvas, area, lvds_grey(0));
    const lvds_rect in = lvds_inset(area, 2);
    for (int i = 0; i <= 8; i++) {
        lvds_canvas_line(c->canvas, in.x, in.y + in.height, in.x + in.width * i / 8, in.y, 1, ink);
        if (i && i % 2 == 0)
            lvds_canvas_line(c->canvas, in.x, in.y + in.height, in.x + in.width,
                             in.y + in.height * i / 8, 1, ink);
    }
}

static void draw_detail(const card *c) {
    const lvds_pattern one_pixel = {.pixels = 1};
    label(c, 101, 46.4, 0, "ONE PIXEL");
    lvds_draw_stripes(c->canvas, place(c, 101, 48.7, 12.25, 8), &one_pixel);
    lvds_draw_lines(c->canvas, place(c, 114.25, 48.7, 12.25, 8), &one_pixel);
    lvds_draw_checkerboard(c->canvas, place(c, 127.5, 48.7, 12.25, 8), &one_pixel);
    draw_fan(c, place(c, 140.75, 48.7, 12.25, 8));
    const lvds_rect slip = place(c, 101, 57.7, 52, 5.3);
    const double height = 1.5 * c->type_unit;
    lvds_canvas_fill(c->canvas, slip, ink);
    lvds_canvas_text(c->canvas, slip.x + slip.width / 2, slip.y + (slip.height - height) / 2,
                     height, 0.5, paper, "SMOOTH TEXT HAS NO SPECKS");
}

void lvds_draw_card(const lvds_canvas *canvas, lvds_rect area, const lvds_pattern *pattern) {
    const card c = {canvas, area.width / 160, area.height / 90,
                    fmin(area.width / 160, area.height / 90)};
    draw_edges(&c, area);
    lvds_draw_landscape(canvas, place(&c, 7, 6, 91, 57), pattern);
    draw_title(&c, area);
    draw_bars(&c);
    draw_bits(&c);
    draw_detail(&c);
    draw_ramps(&c);
}
