/* A surface without its parameters, and the side of it that the material is on. */
#pragma once

#include "model/rim.h"

/* A plane's axis is its outward normal. A cone's origin is its tip, from which the axis runs to the
 * wide end. Any kind but the five analytic ones is OBR_BSPLINE_SURFACE, and has only a sense. */
typedef struct {
  obr_geometry_kind kind;
  obr_id geometry;
  obr_vec origin, axis;
  double radius;
  double minor; /* a torus's minor radius, or a cone's half angle */
  int sense;    /* 1 bulges like a pin, -1 is hollow like a hole, 0 is flat */
} obr_primitive;

/* `points` lie on the face, with outward normals. Splines and swept surfaces that are planes or
 * cylinders to within `tolerance` are given as those. */
obr_primitive obr_primitive_of(const obr_brep* brep, obr_id face, const obr_rim_points* points,
                               double tolerance);

bool obr_same_primitive(const obr_primitive* a, const obr_primitive* b, double tolerance);
bool obr_coaxial(const obr_primitive* a, const obr_primitive* b, double tolerance);
obr_primitive obr_moved_primitive(const obr_primitive* primitive, const obr_pose* pose);

static inline bool obr_has_axis(const obr_primitive* p) {
  return p->kind == OBR_CYLINDER || p->kind == OBR_CONE || p->kind == OBR_TORUS;
}

/* From the axis to `point`. */
static inline obr_vec obr_radial(const obr_primitive* p, obr_vec point) {
  return obr_reject(obr_sub(point, p->origin), p->axis);
}

/* Of unit vectors, to about 0.01 degrees. Parallel ones may point either way. */
static inline bool obr_parallel(obr_vec a, obr_vec b) {
  return obr_norm(obr_cross(a, b)) < 2e-4;
}
static inline bool obr_same_way(obr_vec a, obr_vec b) {
  return obr_parallel(a, b) && obr_dot(a, b) > 0;
}
static inline bool obr_square(obr_vec a, obr_vec b) {
  return fabs(obr_dot(a, b)) < 2e-4;
}

/* Some unit vector at right angles to `a`. */
static inline obr_vec obr_across(obr_vec a) {
  return obr_unit(obr_reject(fabs(a.x) < 0.9 ? obr_vec_of(1, 0, 0) : obr_vec_of(0, 1, 0), a));
}
