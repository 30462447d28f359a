/* A panel, head-on and settled, as an ICC display profile. */
#ifndef LVDS_GLASS_ICC_H
#define LVDS_GLASS_ICC_H

#include "core/panel.h"

/* The bytes of the file, for free(). */
uint8_t *lvds_icc_profile(const lvds_panel_spec *panel, size_t *size, lvds_error *error);

#endif
