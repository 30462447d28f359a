/* Power timelines, through the panel's limits and a frame. */
#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    lvds_settings *settings = tiny_settings();
    lvds_settings_set(settings, "power", file_of(data, size), NULL);
    simulate(settings);
    return 0;
}
