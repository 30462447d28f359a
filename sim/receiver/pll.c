#include "receiver/pll.h"

lvds_range lvds_pll_lock_range(const lvds_panel_spec *panel) {
    const lvds_range clock = panel->timing.clock_hz;
    const double slack = panel->receiver.lock_range;
    return (lvds_range){clock.min * (1 - slack), clock.typ, clock.max * (1 + slack)};
}

bool lvds_pll_can_lock(const lvds_panel_spec *panel, double clock_hz) {
    const lvds_range range = lvds_pll_lock_range(panel);
    return !(clock_hz < range.min * (1 - 1e-12) || clock_hz > range.max * (1 + 1e-12));
}

bool lvds_lock_advance(lvds_lock *lock, bool clocked, double duration_s, double relock_s) {
    if (!clocked)
        *lock = (lvds_lock){.lost = true};
    else if (lock->clean_s >= relock_s)
        lock->lost = false;
    else
        lock->clean_s += duration_s;
    return !lock->lost;
}
