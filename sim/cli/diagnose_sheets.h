/* The pictures that diagnose draws. */
#ifndef LVDS_CLI_DIAGNOSE_SHEETS_H
#define LVDS_CLI_DIAGNOSE_SHEETS_H

#include "diagnosis/diagnosis.h"

/* What was seen, beside the first explanation or else a healthy link. */
bool cli_save_comparison(const char *path, const lvds_diagnosis *diagnosis,
                         const lvds_picture *seen, lvds_stage stage, lvds_error *error);

/* The source on the glass under the common faults. */
bool cli_save_gallery(const char *path, const lvds_diagnosis *diagnosis, lvds_error *error);

#endif
