#include "core/findings.h"

#include "core/text.h"

#include <assert.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

const char *const lvds_finding_ids[] = {
    /* The mode */
    "clock", "line-rate", "frame-rate", "hactive", "vactive", "htotal", "vtotal", "hblank",
    "vblank", "edid-checksum", "mode-source",
    /* The link */
    "mapping", "depth", "links", "sync", "skew", "jitter", "cycle-jitter", "ssc", "ssc-rate",
    "swing", "link-skew", "lock", "link-lock",
    /* Power */
    "supply", "dip-floor", "dip-time", "supply-rise", "supply-to-signal", "signal-to-backlight",
    "backlight-off-to-signal-off", "signal-off-to-supply-off", "supply-fall", "off-time",
    /* Captures */
    "clock-pattern", "unknown-bits", "uneven-lines", "uneven-frames", "short-capture", "cut-off",
    "no-picture", "too-large", "misframed", "margin", "left-out", "levels-only", NULL};

const lvds_finding *lvds_findings_find(const lvds_findings *findings, const char *id) {
    for (size_t i = 0; i < findings->count; i++)
        if (lvds_same_name(findings->items[i].id, id))
            return &findings->items[i];
    return NULL;
}

lvds_finding *lvds_findings_add(lvds_findings *findings, const char *id, lvds_severity severity,
                                const char *format, ...) {
    assert(lvds_choose(id, "", lvds_finding_ids, &(size_t){0}, NULL));
    const lvds_finding *like = lvds_findings_find(findings, id);
    if ((like && like->severity == severity) || findings->count == LVDS_MAX_FINDINGS)
        return NULL;
    lvds_finding *finding = &findings->items[findings->count++];
    *finding =
        (lvds_finding){.id = id, .severity = severity, .measured = NAN, .min = NAN, .max = NAN};
    va_list arguments;
    va_start(arguments, format);
    lvds_vprint(finding->message, sizeof finding->message, format, arguments);
    va_end(arguments);
    return finding;
}
