#include "mapping/schema.h"

#define XY                                                                                         \
  { CAD_DIRECTION_X, CAD_DIRECTION_Y }
#define XYZ                                                                                        \
  { CAD_DIRECTION_X, CAD_DIRECTION_Y, CAD_DIRECTION_Z }
#define AXES_2D                                                                                    \
  { CAD_DIRECTION_MAJOR, CAD_DIRECTION_MINOR }
#define AXES                                                                                       \
  { CAD_DIRECTION_MAJOR, CAD_DIRECTION_MINOR, CAD_DIRECTION_NORMAL }
#define RADII                                                                                      \
  { CAD_RADIUS_MAJOR, CAD_RADIUS_MINOR }
#define RANGE                                                                                      \
  { CAD_CURVE_PARAM_MIN, CAD_CURVE_PARAM_MAX }

const obr_geometry_terms obr_terms_of_geometry[OBR_GEOMETRY_KINDS] = {
    [OBR_POINT] = {CAD_POINT, {0}, {CAD_X, CAD_Y, CAD_Z}},

    [OBR_LINE] = {CAD_LINE, {CAD_DIRECTION}, {0}},
    [OBR_CIRCLE] = {CAD_CIRCLE, XYZ, {CAD_RADIUS}},
    [OBR_ELLIPSE] = {CAD_ELLIPSE, AXES, RADII},
    [OBR_HYPERBOLA] = {CAD_HYPERBOLA, AXES, RADII},
    [OBR_PARABOLA] = {CAD_PARABOLA, XYZ, {CAD_DISTANCE_FOCAL}},
    [OBR_BEZIER_CURVE] = {.type = CAD_BEZIER_CURVE},
    [OBR_BSPLINE_CURVE] = {.type = CAD_BSPLINE_CURVE},
    [OBR_TRIMMED_CURVE] = {CAD_TRIMMED_CURVE, {0}, RANGE},
    [OBR_OFFSET_CURVE] = {CAD_OFFSET_CURVE, {CAD_DIRECTION_OFFSET}, {CAD_DISTANCE_EUCLIDEAN}},

    [OBR_LINE_2D] = {CAD_LINE_2D, {CAD_DIRECTION}, {0}},
    [OBR_CIRCLE_2D] = {CAD_CIRCLE_2D, XY, {CAD_RADIUS}},
    [OBR_ELLIPSE_2D] = {CAD_ELLIPSE_2D, AXES_2D, RADII},
    [OBR_HYPERBOLA_2D] = {CAD_HYPERBOLA_2D, AXES_2D, RADII},
    [OBR_PARABOLA_2D] = {CAD_PARABOLA_2D, XY, {CAD_DISTANCE_FOCAL}},
    [OBR_BEZIER_CURVE_2D] = {.type = CAD_BEZIER_CURVE_2D},
    [OBR_BSPLINE_CURVE_2D] = {.type = CAD_BSPLINE_CURVE_2D},
    [OBR_TRIMMED_CURVE_2D] = {CAD_TRIMMED_CURVE_2D, {0}, RANGE},
    [OBR_OFFSET_CURVE_2D] = {CAD_OFFSET_CURVE_2D, {0}, {CAD_DISTANCE_EUCLIDEAN}},

    [OBR_PLANE] = {CAD_PLANE, XYZ, {0}},
    [OBR_CYLINDER] = {CAD_CYLINDRICAL_SURFACE, XYZ, {CAD_RADIUS}},
    [OBR_CONE] = {CAD_CONICAL_SURFACE, XYZ, {CAD_RADIUS, CAD_CONE_HALF_ANGLE}},
    [OBR_SPHERE] = {CAD_SPHERICAL_SURFACE, XYZ, {CAD_RADIUS}},
    [OBR_TORUS] = {CAD_TOROIDAL_SURFACE, XYZ, RADII},
    [OBR_BEZIER_SURFACE] = {.type = CAD_BEZIER_SURFACE},
    [OBR_BSPLINE_SURFACE] = {.type = CAD_BSPLINE_SURFACE},
    [OBR_EXTRUSION] = {CAD_LINEAR_EXTRUDED_SURFACE, {CAD_DIRECTION}, {0}},
    [OBR_REVOLUTION] = {CAD_REVOLUTION_SURFACE, {CAD_DIRECTION}, {0}},
    [OBR_OFFSET_SURFACE] = {CAD_OFFSET_SURFACE, {0}, {CAD_DISTANCE_EUCLIDEAN}},
    [OBR_TRIMMED_SURFACE] = {CAD_RECTANGULAR_TRIMMED_SURFACE,
                             {0},
                             {CAD_SURFACE_PARAM_UMIN, CAD_SURFACE_PARAM_UMAX,
                              CAD_SURFACE_PARAM_VMIN, CAD_SURFACE_PARAM_VMAX}},

    [OBR_TRIANGULATION] = {.type = CAD_TRIANGULATION},
    [OBR_POLYGON] = {.type = CAD_POLYGON_ON_TRIANGULATION},
};

const obr_term obr_shape_types[OBR_SHAPE_KINDS] = {
    CAD_VERTEX, CAD_EDGE, CAD_FACE, CAD_WIRE, CAD_SHELL, CAD_SOLID, CAD_COMP_SOLID, CAD_COMPOUND};

const obr_term obr_role_types[] = {OBR_NO_TERM, EXT_PART, EXT_ASSEMBLY, EXT_OCCURRENCE};

const obr_term obr_about_terms[] = {EXT_LENGTH_UNIT, EXT_SOURCE_UNIT, EXT_SOURCE_SCHEMA,
                                    EXT_SOURCE_SYSTEM, EXT_SOURCE_DIGEST};

const obr_term obr_coordinate_terms[] = {
    CAD_X, CAD_Y, CAD_Z, CAD_DIRECTION_NORMAL_X, CAD_DIRECTION_NORMAL_Y, CAD_DIRECTION_NORMAL_Z};

const obr_term obr_corner_terms[] = {CAD_FIRST_NODE, CAD_SECOND_NODE, CAD_THIRD_NODE};

const obr_measure_terms obr_face_measure_terms = {
    .area = EXT_AREA, .low = {EXT_MIN_U, EXT_MIN_V}, .high = {EXT_MAX_U, EXT_MAX_V}};

const obr_measure_terms obr_solid_measure_terms = {EXT_AREA,
                                                   EXT_VOLUME,
                                                   {EXT_CENTROID_X, EXT_CENTROID_Y, EXT_CENTROID_Z},
                                                   {EXT_MIN_X, EXT_MIN_Y, EXT_MIN_Z},
                                                   {EXT_MAX_X, EXT_MAX_Y, EXT_MAX_Z}};

const obr_measure_terms obr_stated_measure_terms = {
    .area = EXT_STATED_AREA,
    .volume = EXT_STATED_VOLUME,
    .centroid = {EXT_STATED_CENTROID_X, EXT_STATED_CENTROID_Y, EXT_STATED_CENTROID_Z}};

const char* const obr_orientation_names[] = {"forward", "reversed", "internal", "external"};

const char* const obr_detail_names[] = {"full", "geometry", "topology", "structure"};

/* The published U and V properties share functional parents, so unequal values would clash. */
const obr_spline_terms* obr_terms_of_spline(obr_geometry_kind kind, int direction) {
  static const obr_spline_terms terms[] = {
      {CAD_DEGREE, CAD_PERIODIC, CAD_COUNT_CONTROL_POINTS, CAD_COUNT_KNOTS, CAD_FIRST_KNOT,
       CAD_CONTAINS},
      {EXT_DEGREE_U, EXT_PERIODIC_U, EXT_COUNT_CONTROL_POINTS_U, EXT_COUNT_KNOTS_U,
       EXT_FIRST_KNOT_U, EXT_KNOT_U},
      {EXT_DEGREE_V, EXT_PERIODIC_V, EXT_COUNT_CONTROL_POINTS_V, EXT_COUNT_KNOTS_V,
       EXT_FIRST_KNOT_V, EXT_KNOT_V},
  };
  return &terms[obr_spline_directions(kind) - 1 + direction];
}
