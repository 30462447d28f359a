/* Outside test data, read in place from the folder that LVDSIM_CORPUS names. */
#include "support.h"

#include "formats/picture_file.h"

#include <glob.h>

SCRATCH_SUITE(corpus);

static const char *corpus(const char *path) {
    const char *folder = getenv("LVDSIM_CORPUS");
    if (!folder)
        cr_skip_test("skipped: LVDSIM_CORPUS is not set");
    return text_of("%s/%s", folder, path);
}

static bool same_files(const char *a, const char *b) {
    lvds_picture *first = load_picture(a), *second = load_picture(b);
    const bool same = same_picture(first, second);
    lvds_picture_free(first);
    lvds_picture_free(second);
    return same;
}

Test(corpus, every_pngsuite_file_loads) {
    glob_t files;
    REQUIRE(glob(corpus("corpus/pngsuite/*.png"), 0, NULL, &files) == 0);
    CHECK_EQUAL(files.gl_pathc, 161);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        lvds_sim_free(simulate(files.gl_pathv[i], SMALL));
        /* From a pipe it goes through libpng alone, and from a file it may take the short cut. */
        FILE *pipe = popen(text_of("cat '%s'", files.gl_pathv[i]), "r");
        lvds_picture *piped = lvds_picture_read(pipe, NULL),
                     *direct = load_picture(files.gl_pathv[i]);
        CHECK_THAT(piped && same_picture(piped, direct), "%s", files.gl_pathv[i]);
        lvds_picture_free(piped);
        lvds_picture_free(direct);
        pclose(pipe);
        char twin[1000] = "";
        lvds_append(twin, sizeof twin, "%s", files.gl_pathv[i]);
        char *name = strrchr(twin, '/') + 1;
        if (!lvds_after(name, "basi"))
            continue;
        name[3] = 'n';
        CHECK_THAT(same_files(files.gl_pathv[i], twin), "%s differs when interlaced", name);
    }
    globfree(&files);
}
