/* How the glass is lit and looked at. Zeroed but for the backlight, it is the plain head-on view.
 */
#ifndef LVDS_GLASS_VIEWING_H
#define LVDS_GLASS_VIEWING_H

#include "core/base.h"

enum { LVDS_MAX_DEFECTS = 64 };

typedef struct lvds_defect {
    size_t x, y;
    unsigned channels; /* 1 red, 2 green, 4 blue */
    bool bright;
} lvds_defect;

typedef struct lvds_viewing {
    bool adapt, response, uniformity, crosstalk, flicker;
    double horizontal_deg, vertical_deg; /* positive from the right and from above */
    double distance_m;                   /* 0 for far away */
    double backlight;                    /* as a share of full */
    double ambient_lx;
    size_t defect_count;
    lvds_defect defects[LVDS_MAX_DEFECTS];
} lvds_viewing;

#endif
