#include "formats/modeline.h"

#include "core/text.h"
#include "core/units.h"

#include <string.h>

bool lvds_modeline_parse(const char *text, lvds_mode *mode, lvds_error *error) {
    static const char *const flags[] = {"+hsync", "-hsync", "+vsync", "-vsync", NULL};
    char copy[256], *cursor = copy;
    const char *name_end = strrchr(text, '"');
    if (!lvds_copy_text(copy, sizeof copy, name_end ? name_end + 1 : text, error))
        return false;
    const char *token = lvds_next_token(&cursor, " \t\n");
    double megahertz;
    size_t positions[8], flag;
    bool ok = token && lvds_parse_value(token, LVDS_NUMBER, 0, 1e6, &megahertz, NULL);
    for (size_t i = 0; ok && i < 8; i++)
        ok = (token = lvds_next_token(&cursor, " \t\n")) &&
             lvds_parse_count(token, 0, 65535, &positions[i], NULL);
    if (!ok)
        return LVDS_FAIL(error, "write the clock in MHz and eight positions, as \"148.5 1920 2008 "
                                "2052 2200 1080 1084 1089 1125\"");
    mode->pixel_clock_hz = megahertz * 1e6;
    if (!lvds_axis_from_positions(positions, &mode->h, error) ||
        !lvds_axis_from_positions(positions + 4, &mode->v, error))
        return false;
    while ((token = lvds_next_token(&cursor, " \t\n"))) {
        if (!lvds_choose(token, "flag", flags, &flag, error))
            return false;
        (flag < 2 ? &mode->h : &mode->v)->polarity =
            flag % 2 ? LVDS_SYNC_NEGATIVE : LVDS_SYNC_POSITIVE;
    }
    return lvds_mode_check(mode, error);
}
