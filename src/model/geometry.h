/* Points, curves and surfaces: a kind and a run of numbers. */
#pragma once

#include "base/memory.h"

OBR_BEGIN_C

typedef enum {
  OBR_POINT,

  OBR_LINE,
  OBR_CIRCLE,
  OBR_ELLIPSE,
  OBR_HYPERBOLA,
  OBR_PARABOLA,
  OBR_BEZIER_CURVE,
  OBR_BSPLINE_CURVE,
  OBR_TRIMMED_CURVE,
  OBR_OFFSET_CURVE,

  OBR_LINE_2D,
  OBR_CIRCLE_2D,
  OBR_ELLIPSE_2D,
  OBR_HYPERBOLA_2D,
  OBR_PARABOLA_2D,
  OBR_BEZIER_CURVE_2D,
  OBR_BSPLINE_CURVE_2D,
  OBR_TRIMMED_CURVE_2D,
  OBR_OFFSET_CURVE_2D,

  OBR_PLANE,
  OBR_CYLINDER,
  OBR_CONE,
  OBR_SPHERE,
  OBR_TORUS,
  OBR_BEZIER_SURFACE,
  OBR_BSPLINE_SURFACE,
  OBR_EXTRUSION,
  OBR_REVOLUTION,
  OBR_OFFSET_SURFACE,
  OBR_TRIMMED_SURFACE,

  OBR_TRIANGULATION,
  OBR_POLYGON,
  OBR_GEOMETRY_KINDS
} obr_geometry_kind;

typedef enum {
  OBR_FAMILY_NONE,
  OBR_FAMILY_POINT,
  OBR_FAMILY_CURVE,
  OBR_FAMILY_CURVE_2D,
  OBR_FAMILY_SURFACE,
  OBR_FAMILY_MESH
} obr_family;

/* The numbers of an analytic kind are its position, its directions, then its scalars.
 * A spline has each control point with its weight (on a surface V runs fastest), then each knot
 * with its multiplicity (U before V). A triangulation has each node with its normal, then three
 * node indices a triangle, from 0. A polygon has its nodes. */
typedef struct {
  obr_family family;
  obr_family base; /* of the geometry that this kind is made from */
  int dimension;
  int directions;
  int scalars;
  int lengths; /* how many of the scalars, from the first, are lengths */
  bool has_position, is_spline;
} obr_layout;

typedef struct {
  obr_geometry_kind kind;
  obr_id base;
  obr_id name; /* its IRI in the RDF that it was read from */
  bool rational;
  bool periodic[2];
  uint8_t degree[2];
  uint32_t size[2]; /* control points in U and V (1 for a curve), or nodes and triangles */
  uint32_t knots[2];
  size_t first_value;
} obr_geometry;

/* OpenCASCADE stands for infinity with 2e100. */
#define OBR_UNBOUNDED 1e99

const obr_layout* obr_layout_of(obr_geometry_kind kind);

/* Where the scalars, the knots or the triangles start among the geometry's numbers. */
size_t obr_scalars_offset(obr_geometry_kind kind);
size_t obr_knots_offset(const obr_geometry* spline, int direction);
static inline size_t obr_triangles_offset(const obr_geometry* mesh) {
  return 6 * (size_t)mesh->size[0];
}

size_t obr_value_count(const obr_geometry* geometry);

OBR_END_C
