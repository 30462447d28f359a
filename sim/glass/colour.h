/* A panel's light, head-on and settled: tone curve, primaries and the way to sRGB. */
#ifndef LVDS_GLASS_COLOUR_H
#define LVDS_GLASS_COLOUR_H

#include "core/panel.h"
#include "core/srgb.h"

typedef struct lvds_matrix {
    double at[3][3]; /* row, column */
} lvds_matrix;

/* How far a cell opens for a code, both from 0 to 1: the power law or the measured table. */
double lvds_tone(const lvds_optics_spec *optics, double code);

/* From the three channels' levels to XYZ, with white at Y = 1. */
lvds_matrix lvds_panel_to_xyz(const lvds_optics_spec *optics);

/* From the levels to linear sRGB, scaled so that the panel's white just fits. */
lvds_matrix lvds_panel_to_srgb(const lvds_optics_spec *optics, bool adapt);

#endif
