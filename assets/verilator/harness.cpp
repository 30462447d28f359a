// Gives transmitter.v a virtual panel, and saves its first frame as frame.png.
#include "Vtransmitter.h"

#include <cstdio>
#include <lvdsim/lvdsim.h>

int main() {
    Vtransmitter design;
    lvds_error error = {"no frame came"};
    lvds_settings *settings = lvds_settings_create(&error);
    lvds_settings_set(settings, "mapping", "vesa-24", &error);
    lvds_decoder *panel = lvds_decoder_create(settings, &error);
    const lvds_picture *frame = nullptr;
    for (long slot = 0; panel && !frame && slot < 1000000; slot++) {
        design.bit_clock = 0, design.eval();
        design.bit_clock = 1, design.eval();
        const uint8_t levels = design.lvds_data | (design.lvds_clock ? LVDS_LEVEL_CLOCK : 0);
        lvds_decoder_push_slot(panel, &levels, &error);
        frame = lvds_decoder_next_frame(panel);
    }
    const bool saved = frame && lvds_picture_save(frame, "frame.png", &error);
    puts(saved ? "saved frame.png" : error.message);
    lvds_decoder_free(panel);
    lvds_settings_free(settings);
    return !saved;
}
