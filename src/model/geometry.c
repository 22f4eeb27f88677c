#include "model/geometry.h"

#define CURVE .family = OBR_FAMILY_CURVE, .dimension = 3
#define CURVE_2D .family = OBR_FAMILY_CURVE_2D, .dimension = 2
#define SURFACE .family = OBR_FAMILY_SURFACE, .dimension = 3
#define PLACED(count) .has_position = true, .directions = (count)
#define LENGTHS(count) .scalars = (count), .lengths = (count)

static const obr_layout layouts[OBR_GEOMETRY_KINDS] = {
    [OBR_POINT] = {.family = OBR_FAMILY_POINT, .dimension = 3, LENGTHS(3)},

    [OBR_LINE] = {CURVE, PLACED(1)},
    [OBR_CIRCLE] = {CURVE, PLACED(3), LENGTHS(1)},
    [OBR_ELLIPSE] = {CURVE, PLACED(3), LENGTHS(2)},
    [OBR_HYPERBOLA] = {CURVE, PLACED(3), LENGTHS(2)},
    [OBR_PARABOLA] = {CURVE, PLACED(3), LENGTHS(1)},
    [OBR_BEZIER_CURVE] = {CURVE, .is_spline = true},
    [OBR_BSPLINE_CURVE] = {CURVE, .is_spline = true},
    [OBR_TRIMMED_CURVE] = {CURVE, .base = OBR_FAMILY_CURVE, .scalars = 2},
    [OBR_OFFSET_CURVE] = {CURVE, .base = OBR_FAMILY_CURVE, .directions = 1, LENGTHS(1)},

    [OBR_LINE_2D] = {CURVE_2D, PLACED(1)},
    [OBR_CIRCLE_2D] = {CURVE_2D, PLACED(2), LENGTHS(1)},
    [OBR_ELLIPSE_2D] = {CURVE_2D, PLACED(2), LENGTHS(2)},
    [OBR_HYPERBOLA_2D] = {CURVE_2D, PLACED(2), LENGTHS(2)},
    [OBR_PARABOLA_2D] = {CURVE_2D, PLACED(2), LENGTHS(1)},
    [OBR_BEZIER_CURVE_2D] = {CURVE_2D, .is_spline = true},
    [OBR_BSPLINE_CURVE_2D] = {CURVE_2D, .is_spline = true},
    [OBR_TRIMMED_CURVE_2D] = {CURVE_2D, .base = OBR_FAMILY_CURVE_2D, .scalars = 2},
    [OBR_OFFSET_CURVE_2D] = {CURVE_2D, .base = OBR_FAMILY_CURVE_2D, LENGTHS(1)},

    [OBR_PLANE] = {SURFACE, PLACED(3)},
    [OBR_CYLINDER] = {SURFACE, PLACED(3), LENGTHS(1)},
    [OBR_CONE] = {SURFACE, PLACED(3), .scalars = 2, .lengths = 1},
    [OBR_SPHERE] = {SURFACE, PLACED(3), LENGTHS(1)},
    [OBR_TORUS] = {SURFACE, PLACED(3), LENGTHS(2)},
    [OBR_BEZIER_SURFACE] = {SURFACE, .is_spline = true},
    [OBR_BSPLINE_SURFACE] = {SURFACE, .is_spline = true},
    [OBR_EXTRUSION] = {SURFACE, .base = OBR_FAMILY_CURVE, .directions = 1},
    [OBR_REVOLUTION] = {SURFACE, .base = OBR_FAMILY_CURVE, PLACED(1)},
    [OBR_OFFSET_SURFACE] = {SURFACE, .base = OBR_FAMILY_SURFACE, LENGTHS(1)},
    [OBR_TRIMMED_SURFACE] = {SURFACE, .base = OBR_FAMILY_SURFACE, .scalars = 4},

    [OBR_TRIANGULATION] = {.family = OBR_FAMILY_MESH, .dimension = 3},
    [OBR_POLYGON] = {.family = OBR_FAMILY_MESH, .dimension = 3},
};

const obr_layout* obr_layout_of(obr_geometry_kind kind) {
  return &layouts[kind];
}

size_t obr_scalars_offset(obr_geometry_kind kind) {
  const obr_layout* layout = &layouts[kind];
  return (size_t)layout->dimension * (size_t)(layout->has_position + layout->directions);
}

size_t obr_knots_offset(const obr_geometry* spline, int direction) {
  size_t poles = (size_t)spline->size[0] * spline->size[1];
  return poles * (size_t)(layouts[spline->kind].dimension + 1) +
         (direction ? 2 * spline->knots[0] : 0);
}

size_t obr_value_count(const obr_geometry* geometry) {
  if (layouts[geometry->kind].is_spline)
    return obr_knots_offset(geometry, 1) + 2 * (size_t)geometry->knots[1];
  if (geometry->kind == OBR_TRIANGULATION)
    return obr_triangles_offset(geometry) + 3 * (size_t)geometry->size[1];
  if (geometry->kind == OBR_POLYGON) return 3 * (size_t)geometry->size[0];
  return obr_scalars_offset(geometry->kind) + (size_t)layouts[geometry->kind].scalars;
}
