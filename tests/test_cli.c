/* The program as scripts see it. */
#include "support.h"

SCRATCH_SUITE(cli);

Test(cli, help_and_version) {
    EXPECT("lvdsim --help", 0, "Examples:");
    EXPECT("lvdsim render --help", 0, "--mapping NAME");
    EXPECT("lvdsim help faults", 0, "skew:d0=500ps");
    EXPECT("lvdsim --version", 0, "lvdsim " LVDS_VERSION);
    EXPECT("lvdsim panels", 0, "v315b5-p13");
}

Test(cli, bad_usage_ends_with_2) {
    EXPECT("lvdsim", 2, "no command");
    EXPECT("lvdsim rendr", 2, "did you mean 'render'");
    EXPECT("lvdsim render --maping x", 2, "did you mean '--mapping'");
    EXPECT("lvdsim render -o", 2, "needs a value");
    EXPECT("lvdsim render", 2, "add -o");
    EXPECT("lvdsim render -o a.png --links 3", 2, "1, 2 or 4");
    EXPECT("lvdsim render -o a.png --frames 0", 2, "--frames");
    EXPECT("lvdsim render -o - --json", 2, "\"error\"");
    EXPECT("lvdsim render bars -o a.png", 2, "pattern:bars");
    EXPECT("lvdsim render -p $SMALL -o nowhere/a.png", 2, "make its folder");
}

Test(cli, render_reports_in_json) {
    EXPECT("lvdsim render -p $SMALL -f invert:even.d3 --frames 2 -o a.png --json", 0,
           "\"locked\": true");
    CHECK_EQUAL(number_at("frames"), 2);
    CHECK_EQUAL(number_at("pixel_errors"), 16384);
    CHECK_EQUAL(number_at("lanes/7/link"), 1);
    CHECK_CONTAINS(string_at("lanes/7/lane"), "d3");
    CHECK_EQUAL(number_at("lanes/7/bits"), 179200);
    CHECK_EQUAL(number_at("lanes/7/errors"), 179200);
    CHECK(json_is_array(json_at("findings")));
}

Test(cli, sequences_and_streams) {
    EXPECT(
        "lvdsim render -p $SMALL pattern:flat=1 pattern:flat=2 pattern:flat=3 --stage sent -o - |"
        "lvdsim render -p $SMALL - --frames 4 --stage received -o f%04d.png",
        0, "4 frames");
    for (uint32_t frame = 0; frame < 4; frame++) {
        lvds_picture *picture = load_picture(text_of("f%04u.png", frame));
        CHECK_EQUAL(rgb_at(picture, 5, 5), 0x010101 * lvds_min(frame + 1, 3));
        lvds_picture_free(picture);
    }
    EXPECT("lvdsim render -p $SMALL f0000.png f0001.png --stage sent -o last.png && cmp last.png "
           "f0001.png",
           0, "2 frames");
}
