/* An explanation in plain words. */
#ifndef LVDS_DIAGNOSIS_REMEDY_H
#define LVDS_DIAGNOSIS_REMEDY_H

#include "diagnosis/diagnosis.h"

typedef struct lvds_remedy {
    char cause[1500], fix[2500];
} lvds_remedy;

void lvds_remedy_for(const lvds_explanation *explanation, const lvds_setup *setup,
                     lvds_remedy *remedy);

#endif
