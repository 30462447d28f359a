/* What varies smoothly across the screen: the backlight's evenness and the angle of view. With
 * transmission T, a sub-pixel's level is
 *
 *     T' = T · (1 + lift · (1 − T))
 *     level = gain · [black + (1 − black) · (tilt + (1 − tilt) · √T')²]
 *
 * docs/glass.md says how each term is chosen. */
#ifndef LVDS_GLASS_FIELD_H
#define LVDS_GLASS_FIELD_H

#include "core/panel.h"
#include "glass/viewing.h"

enum { LVDS_FIELD_GAIN, LVDS_FIELD_BLACK, LVDS_FIELD_TILT, LVDS_FIELD_LIFT, LVDS_FIELD_TERMS };
enum { LVDS_FIELD_CELLS = 32, LVDS_MAX_MEASURING_POINTS = 13 };

/* The terms at the corners of a grid of cells. */
typedef struct lvds_field {
    bool uneven, oblique;
    float nodes[LVDS_FIELD_TERMS][LVDS_FIELD_CELLS + 1][LVDS_FIELD_CELLS + 1];
} lvds_field;

void lvds_field_init(lvds_field *field, const lvds_panel_spec *panel, const lvds_viewing *viewing);

/* One term for each pixel of a row, which lies `down` of the way from the top. */
void lvds_field_row(const lvds_field *field, size_t term, double down, size_t width, float *values);

/* Where uniformity is measured, from -1 to 1 across and down; the centre is first. */
size_t lvds_measuring_points(const lvds_optics_spec *optics,
                             lvds_xy points[LVDS_MAX_MEASURING_POINTS]);

#endif
