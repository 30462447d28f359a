#include "glass/field.h"

#include <math.h>

static const double radians_per_degree = LVDS_PI / 180;

/* For a panel file that does not say. */
static const double assumed_uniformity = 0.8, assumed_angle_deg = 80, assumed_pitch_m = 0.25e-3;

/* The datasheets' drawings were not available, so these places are assumed. */
size_t lvds_measuring_points(const lvds_optics_spec *optics,
                             lvds_xy points[LVDS_MAX_MEASURING_POINTS]) {
    size_t count = 0;
    points[count++] = (lvds_xy){0, 0};
    for (int i = 0; optics->uniformity_points >= 9 && i < 9; i++) {
        const int column = i % 3 - 1, row = i / 3 - 1;
        if (column || row)
            points[count++] = (lvds_xy){0.8 * column, 0.8 * row};
    }
    for (int i = 0; (optics->uniformity_points < 9 || optics->uniformity_points == 13) && i < 4;
         i++)
        points[count++] = (lvds_xy){i % 2 ? 0.5 : -0.5, i / 2 ? 0.5 : -0.5};
    return count;
}

static double shading(lvds_xy place) {
    return 1 - exp(-1.5 * (place.x * place.x + place.y * place.y));
}

/* Where the datasheet has only a limit, the panel lies just inside it. */
static double shading_depth(const lvds_optics_spec *optics) {
    const lvds_range given = optics->uniformity;
    const double uniformity = !isnan(given.typ)   ? given.typ
                              : !isnan(given.min) ? fmin(given.min + 0.01, 1)
                                                  : assumed_uniformity;
    lvds_xy points[LVDS_MAX_MEASURING_POINTS];
    double most = 0;
    for (size_t i = lvds_measuring_points(optics, points); i-- > 0;)
        most = fmax(most, shading(points[i]));
    return fmin((1 - uniformity) / most, 1);
}

static double limit_rad(lvds_range angle_deg) {
    return radians_per_degree * (!isnan(angle_deg.typ)   ? angle_deg.typ
                                 : !isnan(angle_deg.min) ? angle_deg.min + 0.5
                                                         : assumed_angle_deg);
}

/* `to_eye` is a unit vector: right, up and out of the glass. */
static void angle_terms(const lvds_optics_spec *optics, const double to_eye[3],
                        double terms[LVDS_FIELD_TERMS]) {
    const double sine = fmin(hypot(to_eye[0], to_eye[1]), 1), angle = atan2(sine, to_eye[2]);
    const double right = sine > 0 ? to_eye[0] / sine : 0, up = sine > 0 ? to_eye[1] / sine : 0;
    const double reach = angle * hypot(right / limit_rad(optics->horizontal_angle_deg),
                                       up / limit_rad(optics->vertical_angle_deg));
    const double head_on = optics->contrast.typ;
    const double contrast =
        fmax(head_on * pow(fmin(optics->angle_contrast / head_on, 1), pow(reach, 1.5)), 1);
    const double leak = head_on > 1 ? (1 / contrast - 1 / head_on) / (1 - 1 / head_on) : 0;
    const bool twisted = optics->cell == LVDS_CELL_TN, vertical = optics->cell == LVDS_CELL_VA;
    const double tilt = 0.999 * sqrt(fmax(leak, 0)) * (twisted ? up : vertical ? 0.7 : 0);
    terms[LVDS_FIELD_GAIN] = 1 - 0.75 * sine * sine;
    terms[LVDS_FIELD_BLACK] = (1 / contrast - tilt * tilt) / (1 - tilt * tilt);
    terms[LVDS_FIELD_TILT] = tilt;
    terms[LVDS_FIELD_LIFT] = twisted ? 0.95 * to_eye[1] + 0.3 * to_eye[0] * to_eye[0]
                                     : (vertical ? 0.95 : 0.2) * sine * sine;
}

static void direction_to_eye(const lvds_panel_spec *panel, const lvds_viewing *viewing,
                             lvds_xy place, double to_eye[3]) {
    const double h = viewing->horizontal_deg * radians_per_degree,
                 v = viewing->vertical_deg * radians_per_degree;
    const double width_m = isnan(panel->active_width_m) ? (double)panel->width * assumed_pitch_m
                                                        : panel->active_width_m;
    const double height_m = isnan(panel->active_height_m) ? (double)panel->height * assumed_pitch_m
                                                          : panel->active_height_m;
    const double nearness = viewing->distance_m > 0 ? 1 / (2 * viewing->distance_m) : 0;
    const double x = sin(h) * cos(v) - place.x * width_m * nearness,
                 y = sin(v) + place.y * height_m * nearness, z = cos(h) * cos(v);
    const double length = sqrt(x * x + y * y + z * z);
    to_eye[0] = x / length;
    to_eye[1] = y / length;
    to_eye[2] = z / length;
}

void lvds_field_init(lvds_field *field, const lvds_panel_spec *panel, const lvds_viewing *viewing) {
    field->oblique =
        viewing->horizontal_deg != 0 || viewing->vertical_deg != 0 || viewing->distance_m > 0;
    field->uneven = viewing->uniformity;
    const double depth = viewing->uniformity ? shading_depth(&panel->optics) : 0;
    double to_eye[3], terms[LVDS_FIELD_TERMS] = {0};
    for (size_t row = 0; row <= LVDS_FIELD_CELLS; row++)
        for (size_t column = 0; column <= LVDS_FIELD_CELLS; column++) {
            const lvds_xy place = {2.0 * (double)column / LVDS_FIELD_CELLS - 1,
                                   2.0 * (double)row / LVDS_FIELD_CELLS - 1};
            if (row + column == 0 || viewing->distance_m > 0) {
                direction_to_eye(panel, viewing, place, to_eye);
                angle_terms(&panel->optics, to_eye, terms);
            }
            for (size_t term = 0; term < LVDS_FIELD_TERMS; term++)
                field->nodes[term][row][column] =
                    (float)(terms[term] *
                            (term == LVDS_FIELD_GAIN ? 1 - depth * shading(place) : 1));
        }
}

void lvds_field_row(const lvds_field *field, size_t term, double down, size_t width,
                    float *values) {
    const size_t row = lvds_min((size_t)(down * LVDS_FIELD_CELLS), LVDS_FIELD_CELLS - 1);
    const float *above = field->nodes[term][row], *below = field->nodes[term][row + 1];
    const float t = (float)(down * LVDS_FIELD_CELLS - (double)row),
                cells_per_pixel = LVDS_FIELD_CELLS / (float)width;
    for (size_t cell = 0; cell < LVDS_FIELD_CELLS; cell++) {
        const float left = above[cell] + t * (below[cell] - above[cell]);
        const float rise = above[cell + 1] + t * (below[cell + 1] - above[cell + 1]) - left;
        const int end = (int)((cell + 1) * width / LVDS_FIELD_CELLS);
        for (int x = (int)(cell * width / LVDS_FIELD_CELLS); x < end; x++)
            values[x] = left + rise * (((float)x + 0.5F) * cells_per_pixel - (float)cell);
    }
}
