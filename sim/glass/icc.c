#include "glass/icc.h"

#include "glass/glass.h"

#include <lcms2.h>
#include <stdlib.h>

enum { CURVE_POINTS = 1024 };

/* The curves start at the black level, so that a soft proof shows it. */
static cmsHPROFILE create_profile(const lvds_optics_spec *optics) {
    cmsUInt16Number levels[CURVE_POINTS];
    for (size_t i = 0; i < CURVE_POINTS; i++)
        levels[i] = (cmsUInt16Number)lroundf(
            65535 * lvds_plain_level((float)(1 / optics->contrast.typ),
                                     (float)lvds_tone(optics, (double)i / (CURVE_POINTS - 1))));
    const lvds_xy *p = optics->primaries;
    const cmsCIExyY white = {optics->white.x, optics->white.y, 1};
    const cmsCIExyYTRIPLE primaries = {
        {p[0].x, p[0].y, 1}, {p[1].x, p[1].y, 1}, {p[2].x, p[2].y, 1}};
    cmsToneCurve *curve = cmsBuildTabulatedToneCurve16(NULL, CURVE_POINTS, levels);
    if (!curve)
        return NULL;
    cmsHPROFILE profile =
        cmsCreateRGBProfile(&white, &primaries, (cmsToneCurve *[]){curve, curve, curve});
    cmsFreeToneCurve(curve);
    return profile;
}

static bool describe(cmsHPROFILE profile, const lvds_panel_spec *panel) {
    cmsMLU *name = cmsMLUalloc(NULL, 1);
    const bool ok = name && cmsMLUsetASCII(name, "en", "US", panel->name) &&
                    cmsWriteTag(profile, cmsSigProfileDescriptionTag, name) &&
                    cmsWriteTag(profile, cmsSigLuminanceTag,
                                &(cmsCIEXYZ){0, fmin(lvds_white_cd_m2(&panel->optics), 32767), 0});
    cmsMLUfree(name);
    return ok;
}

uint8_t *lvds_icc_profile(const lvds_panel_spec *panel, size_t *size, lvds_error *error) {
    cmsHPROFILE profile = create_profile(&panel->optics);
    cmsUInt32Number length = 0;
    uint8_t *bytes =
        profile && describe(profile, panel) && cmsSaveProfileToMem(profile, NULL, &length)
            ? lvds_alloc(length, 1, error)
            : NULL;
    const bool ok = bytes && cmsSaveProfileToMem(profile, bytes, &length);
    if (profile)
        cmsCloseProfile(profile);
    *size = length;
    if (ok)
        return bytes;
    free(bytes);
    lvds_error_set(error, "cannot make an ICC profile of %s; check its primaries and white point",
                   panel->name);
    return NULL;
}
