/* Where frames go: one file for the last, numbered files, or a PPM stream. */
#ifndef LVDS_CLI_FRAMES_H
#define LVDS_CLI_FRAMES_H

#include "cli/command.h"

#include <lvdsim/picture.h>

#include <stdio.h>

typedef struct cli_frames {
    const cli_call *call;
    const char *path;           /* NULL for no output */
    const char *number, *after; /* where %04d starts and ends in it, if it does */
    int digits;
    FILE *summary; /* standard output, unless the frames go there */
} cli_frames;

/* Reads --output, which only --json may go without. */
bool cli_frames_init(cli_frames *frames, const cli_call *call);

bool cli_frames_want_each(const cli_frames *frames);

/* Frames are numbered from 0. */
bool cli_frames_write(const cli_frames *frames, const lvds_picture *picture, uint64_t number,
                      lvds_error *error);

#endif
