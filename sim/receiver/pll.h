/* Clock recovery: whether the PLL is locked. */
#ifndef LVDS_RECEIVER_PLL_H
#define LVDS_RECEIVER_PLL_H

#include "core/panel.h"

/* The link clocks at which the panel's PLL can hold lock; NaN where there is no limit. */
lvds_range lvds_pll_lock_range(const lvds_panel_spec *panel);
bool lvds_pll_can_lock(const lvds_panel_spec *panel, double clock_hz);

/* Zeroed, it is locked, as a run starts. */
typedef struct lvds_lock {
    bool lost;
    double clean_s; /* how long the clock has been back */
} lvds_lock;

/* Lets `duration_s` pass with or without a usable clock; true if that time was spent in lock. */
bool lvds_lock_advance(lvds_lock *lock, bool clocked, double duration_s, double relock_s);

#endif
