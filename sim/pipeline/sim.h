/* The inside of lvds_sim. */
#ifndef LVDS_PIPELINE_SIM_H
#define LVDS_PIPELINE_SIM_H

#include "glass/glass.h"
#include "pipeline/link.h"

struct lvds_sim {
    lvds_setup *setup;
    lvds_link link;
    lvds_codes framebuffer;
    lvds_glass glass;
    lvds_picture *pattern;     /* kept for the next frame of a moving one */
    lvds_picture *pictures[3]; /* by stage */
    bool current[3];           /* whether each picture shows the last frame */
    lvds_totals totals;
    lvds_tally tally, frame_tally;
    uint64_t frame_pixel_errors;
    lvds_findings findings;
};

/* Counts a frame, and lets the glass follow the receiver's cells. */
void lvds_sim_end_frame(lvds_sim *sim);

/* How long the run has lasted. */
double lvds_sim_time_s(const lvds_sim *sim);

/* Whether nothing random, and nothing set for a later time, can change the frames to come. */
bool lvds_sim_is_predictable(const lvds_sim *sim);

#endif
