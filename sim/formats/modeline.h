/* X11 modelines. */
#ifndef LVDS_FORMATS_MODELINE_H
#define LVDS_FORMATS_MODELINE_H

#include "core/mode.h"

/* [Modeline] ["name"] MHz hactive hstart hend htotal vactive vstart vend vtotal [flags] */
bool lvds_modeline_parse(const char *text, lvds_mode *mode, lvds_error *error);

#endif
