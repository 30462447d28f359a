#include "glass/colour.h"

#include <lcms2.h>
#include <math.h>

/* Interpolating between roots follows a gamma-like curve closely even with few points. */
static double interpolate(const lvds_curve *curve, double code, double gamma) {
    size_t next = 1;
    while (next + 1 < curve->count && curve->code[next] < code)
        next++;
    const double t = (code - curve->code[next - 1]) / (curve->code[next] - curve->code[next - 1]);
    const double low = pow(curve->level[next - 1], 1 / gamma),
                 high = pow(curve->level[next], 1 / gamma);
    return pow(low + (high - low) * t, gamma);
}

double lvds_tone(const lvds_optics_spec *optics, double code) {
    return optics->curve.count ? interpolate(&optics->curve, code, optics->gamma)
                               : pow(code, optics->gamma);
}

static lvds_matrix invert(const lvds_matrix *m) {
    lvds_matrix inverse;
    for (size_t row = 0; row < 3; row++)
        for (size_t column = 0; column < 3; column++) {
            const double *a = m->at[(column + 1) % 3], *b = m->at[(column + 2) % 3];
            inverse.at[row][column] =
                a[(row + 1) % 3] * b[(row + 2) % 3] - a[(row + 2) % 3] * b[(row + 1) % 3];
        }
    const double determinant = m->at[0][0] * inverse.at[0][0] + m->at[0][1] * inverse.at[1][0] +
                               m->at[0][2] * inverse.at[2][0];
    for (size_t i = 0; i < 9; i++)
        inverse.at[i / 3][i % 3] /= determinant;
    return inverse;
}

static double row_times(const lvds_matrix *m, size_t row, cmsCIEXYZ v) {
    return m->at[row][0] * v.X + m->at[row][1] * v.Y + m->at[row][2] * v.Z;
}

static cmsCIEXYZ at_unit_luminance(lvds_xy colour) {
    return (cmsCIEXYZ){colour.x / colour.y, 1, (1 - colour.x - colour.y) / colour.y};
}

/* Scales the primaries so that they add up to the white point. */
static lvds_matrix to_xyz(const lvds_xy primaries[3], lvds_xy white) {
    lvds_matrix m;
    for (size_t column = 0; column < 3; column++) {
        m.at[0][column] = primaries[column].x;
        m.at[1][column] = primaries[column].y;
        m.at[2][column] = 1 - primaries[column].x - primaries[column].y;
    }
    const lvds_matrix inverse = invert(&m);
    for (size_t i = 0; i < 9; i++)
        m.at[i / 3][i % 3] *= row_times(&inverse, i % 3, at_unit_luminance(white));
    return m;
}

lvds_matrix lvds_panel_to_xyz(const lvds_optics_spec *optics) {
    return to_xyz(optics->primaries, optics->white);
}

lvds_matrix lvds_panel_to_srgb(const lvds_optics_spec *optics, bool adapt) {
    const lvds_matrix panel = lvds_panel_to_xyz(optics),
                      srgb = to_xyz(lvds_srgb_colours, lvds_srgb_colours[3]);
    const lvds_matrix from_xyz = invert(&srgb);
    const cmsCIEXYZ own_white = at_unit_luminance(optics->white),
                    srgb_white = at_unit_luminance(lvds_srgb_colours[3]);
    lvds_matrix m;
    double white[3] = {0};
    for (size_t column = 0; column < 3; column++) {
        const cmsCIEXYZ primary = {panel.at[0][column], panel.at[1][column], panel.at[2][column]};
        cmsCIEXYZ seen = primary;
        if (adapt)
            cmsAdaptToIlluminant(&seen, &own_white, &srgb_white, &primary);
        for (size_t row = 0; row < 3; row++) {
            m.at[row][column] = row_times(&from_xyz, row, seen);
            white[row] += m.at[row][column];
        }
    }
    for (size_t i = 0; i < 9; i++)
        m.at[i / 3][i % 3] /= fmax(white[0], fmax(white[1], white[2]));
    return m;
}
