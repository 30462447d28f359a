#include "core/findings.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const lvds_finding *lvds_findings_find(const lvds_findings *findings, const char *id) {
    for (size_t i = 0; i < findings->count; i++)
        if (strcmp(findings->items[i].id, id) == 0)
            return &findings->items[i];
    return NULL;
}

lvds_finding *lvds_findings_add(lvds_findings *findings, const char *id, lvds_severity severity,
                                const char *format, ...) {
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
