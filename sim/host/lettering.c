/* A stroke font for the patterns. */
#include "host/canvas.h"

#include <math.h>
#include <string.h>

/* Points are digit pairs on a grid 6 wide and 8 high. "~" marks the control point of a curve, and
 * a space lifts the pen. */
static const char *const glyphs[128] = {
    ['A'] = "083068 1656",
    ['B'] = "080030~5052~543404 34~6466~683808",
    ['C'] = "61~5030~000305~0838~5867",
    ['D'] = "080030~606365~683808",
    ['E'] = "60000868 0454",
    ['F'] = "600008 0454",
    ['G'] = "61~5030~000305~0838~68656434",
    ['H'] = "0008 6068 0464",
    ['I'] = "1050 3038 1858",
    ['J'] = "6065~6838~0806",
    ['K'] = "0008 6005 2468",
    ['L'] = "000868",
    ['M'] = "0800356068",
    ['N'] = "08006860",
    ['O'] = "30~606365~6838~080503~0030",
    ['P'] = "080030~6062~643404",
    ['Q'] = "30~606365~6838~080503~0030 4668",
    ['R'] = "080030~6062~643404 3468",
    ['S'] = "61~5030~0002~0434~6466~6838~1807",
    ['T'] = "0060 3038",
    ['U'] = "0005~0838~686560",
    ['V'] = "003860",
    ['W'] = "0018335860",
    ['X'] = "0068 6008",
    ['Y'] = "003460 3438",
    ['Z'] = "00600868",
    ['0'] = "30~6064~6838~0804~0030",
    ['1'] = "123038 1858",
    ['2'] = "02~0030~6062~63450868",
    ['3'] = "01~1030~6062~6434~6466~6838~1807",
    ['4'] = "48400666",
    ['5'] = "601004~2333~6366~6838~1807",
    ['6'] = "5040~000406~0838~6866~6333~0306",
    ['7'] = "006028",
    ['8'] = "34~0402~0030~6062~6434~0406~0838~6866~6434",
    ['9'] = "1828~686462~6030~0002~0535~6562",
    ['x'] = "1357 5317",
    ['-'] = "1454",
    ['.'] = "3838",
    [':'] = "3333 3737",
    ['/'] = "5018",
};

enum { GRID_HEIGHT = 8, GRID_WIDTH = 6, GRID_ADVANCE = 9, CURVE_STEPS = 6 };

typedef struct point {
    double x, y;
} point;

typedef struct pen {
    const lvds_canvas *canvas;
    point origin;
    double unit, thickness;
    lvds_rgb colour;
} pen;

static point take_point(const pen *p, const char **strokes) {
    const char *digits = *strokes;
    *strokes += 2;
    return (point){p->origin.x + (digits[0] - '0') * p->unit,
                   p->origin.y + (digits[1] - '0') * p->unit};
}

static point between(point a, point b, double t) {
    return (point){a.x + (b.x - a.x) * t, a.y + (b.y - a.y) * t};
}

static point stroke(const pen *p, point from, point to) {
    lvds_canvas_line(p->canvas, from.x, from.y, to.x, to.y, p->thickness, p->colour);
    return to;
}

static void draw_glyph(const pen *p, const char *strokes) {
    point at = take_point(p, &strokes);
    while (*strokes) {
        const char mark = *strokes;
        strokes += mark == ' ' || mark == '~';
        const point next = take_point(p, &strokes), start = at;
        if (mark != '~') {
            at = mark == ' ' ? next : stroke(p, at, next);
            continue;
        }
        const point end = take_point(p, &strokes);
        for (int step = 1; step <= CURVE_STEPS; step++) {
            const double t = (double)step / CURVE_STEPS;
            at = stroke(p, at, between(between(start, next, t), between(next, end, t), t));
        }
    }
}

void lvds_canvas_text(const lvds_canvas *canvas, double x, double y, double height, double align,
                      lvds_rgb colour, const char *text) {
    pen p = {canvas, {x, y}, height / GRID_HEIGHT, fmax(height / 9, 0.8), colour};
    p.origin.x -=
        align * p.unit * ((double)strlen(text) * GRID_ADVANCE - (GRID_ADVANCE - GRID_WIDTH));
    for (; *text; text++) {
        const char *strokes = glyphs[*text & 0x7F];
        if (strokes)
            draw_glyph(&p, strokes);
        p.origin.x += GRID_ADVANCE * p.unit;
    }
}
