/* The faults: one table that drives the parser, the help and the viewer's controls. */
#ifndef LVDS_WIRE_FAULTS_H
#define LVDS_WIRE_FAULTS_H

#include "wire/wiring.h"

typedef struct lvds_fault lvds_fault;

/* The value after '=', or the one after '@'. A fault has it if `high` is above `low`. */
typedef struct lvds_fault_value {
    lvds_dimension dimension;
    double low, high;
    bool whole;
    double knob[2]; /* the span of a slider; logarithmic if it starts above 0 */
    /* What the panel's datasheet allows; NULL, or NaN, where it does not say. */
    lvds_range (*limit)(const lvds_panel_spec *panel, double ui_s);
} lvds_fault_value;

/* A fault may name whatever it has a function for. Those that can run out of room return false. */
typedef struct lvds_fault_kind {
    const char *name, *example, *summary;
    lvds_fault_value value, at;
    const char *option; /* a word that may follow after a comma */
    bool (*on_lane)(const lvds_fault *fault, lvds_lane_wiring *lane);
    void (*on_bit)(const lvds_fault *fault, lvds_bit_wiring *bit);
    bool (*on_link)(const lvds_fault *fault, lvds_link_wiring *link);
    bool (*on_routes)(const lvds_fault *fault, lvds_wiring *wiring, lvds_error *error);
} lvds_fault_kind;

enum { LVDS_EVERY_LINK = LVDS_MAX_LINKS, LVDS_MAX_TARGETS = 12 };

/* One item of WHERE. */
typedef struct lvds_target {
    size_t link;
    enum { LVDS_TARGET_DATA, LVDS_TARGET_ALL, LVDS_TARGET_LANE, LVDS_TARGET_BIT } type;
    size_t index; /* the lane or the signal */
} lvds_target;

struct lvds_fault {
    const lvds_fault_kind *kind;
    size_t target_count;
    lvds_target targets[LVDS_MAX_TARGETS];
    double value, at; /* in SI units */
    bool option;
};

/* NULL past the last. */
const lvds_fault_kind *lvds_fault_kind_at(size_t index);
const lvds_fault_kind *lvds_fault_kind_named(const char *name, lvds_error *error);

static inline bool lvds_fault_has(const lvds_fault_value *value) {
    return value->high > value->low;
}

/* One item of WHERE. Without a prefix, the target keeps the link that it has. */
bool lvds_target_parse(const char *text, lvds_target *target, lvds_error *error);

/* KIND[:WHERE][=VALUE[@AT]]. Times in ui are turned into seconds by `ui_s`. */
bool lvds_fault_parse(const char *text, double ui_s, lvds_fault *fault, lvds_error *error);

/* Parses a fault and applies it. */
bool lvds_wiring_add_fault(lvds_wiring *wiring, const char *text, lvds_error *error);

/* After the last fault: a down-spread lowers the mean clock, and so lengthens the UI. */
bool lvds_wiring_finish(lvds_wiring *wiring, lvds_error *error);

#endif
