/* Panel files: the figures of a datasheet, each with its source. */
#ifndef LVDSIM_PANEL_H
#define LVDSIM_PANEL_H

#include <lvdsim/base.h>

typedef struct lvds_panel lvds_panel;

/* The name of a built-in panel, or NULL past the last. */
LVDS_API const char *lvds_panel_builtin(size_t index);

/* A built-in panel by name in any letter case, or by path a panel file, an EDID or a device tree.
 */
LVDS_API lvds_panel *lvds_panel_load(const char *name_or_path, lvds_error *error);
LVDS_API void lvds_panel_free(lvds_panel *panel);

/* The keys that a panel may have, as "optics.gamma"; NULL past the last. */
LVDS_API const char *lvds_panel_key(size_t index);

/* A figure as a panel file writes it, and where it comes from. NULL if the panel has none. */
LVDS_API const char *lvds_panel_value(const lvds_panel *panel, const char *key);
LVDS_API const char *lvds_panel_source(const lvds_panel *panel, const char *key);

#endif
