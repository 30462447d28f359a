/* A list of findings, at most one for each id and severity. */
#ifndef LVDS_CORE_FINDINGS_H
#define LVDS_CORE_FINDINGS_H

#include "core/base.h"

enum { LVDS_MAX_FINDINGS = 40 };

typedef struct lvds_findings {
    size_t count;
    lvds_finding items[LVDS_MAX_FINDINGS];
} lvds_findings;

/* Every id there is. Ends with NULL. */
extern const char *const lvds_finding_ids[];

/* Returns the new finding, without figures yet; NULL if the list already has its like. */
lvds_finding *lvds_findings_add(lvds_findings *findings, const char *id, lvds_severity severity,
                                const char *format, ...) LVDS_PRINTF(4);

const lvds_finding *lvds_findings_find(const lvds_findings *findings, const char *id);

static inline const char *lvds_severity_name(lvds_severity severity) {
    return severity == LVDS_ERROR ? "error" : "warning";
}

#endif
