/* Renders the test card through the public API: consumer OUT.png [KEY VALUE]... */
#include <lvdsim/lvdsim.h>

#include <stdio.h>

static bool render(lvds_sim *sim, const char *path, lvds_error *error) {
    if (!lvds_sim_show_pattern(sim, "card", error))
        return false;
    lvds_sim_step(sim);
    const lvds_picture *glass = lvds_sim_picture(sim, LVDS_STAGE_GLASS, error);
    return glass && lvds_picture_save(glass, path, error);
}

int main(int argc, char **argv) {
    lvds_error error = {"usage: consumer OUT.png [KEY VALUE]..."};
    lvds_settings *settings = lvds_settings_create(&error);
    bool ok = settings && argc % 2 == 0;
    for (int i = 2; ok && i < argc; i += 2)
        ok = lvds_settings_set(settings, argv[i], argv[i + 1], &error);
    lvds_sim *sim = ok ? lvds_sim_create(settings, &error) : NULL;
    ok = sim && render(sim, argv[1], &error);
    if (!ok)
        fprintf(stderr, "%s\n", error.message);
    lvds_sim_free(sim);
    lvds_settings_free(settings);
    return !ok;
}
