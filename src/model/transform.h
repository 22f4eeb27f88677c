/* Moving, mirroring and scaling geometry while it keeps its kind. */
#pragma once

#include "model/brep.h"

OBR_BEGIN_C

/* Scales about the origin, then applies `motion`, which may mirror. */
typedef struct {
  obr_pose motion;
  double scale;
} obr_similarity;

static inline obr_similarity obr_scaling(double scale) {
  obr_similarity similarity = {obr_pose_identity(), scale};
  return similarity;
}

static inline obr_vec obr_similarity_move(const obr_similarity* similarity, obr_vec point) {
  return obr_pose_move(&similarity->motion, obr_scale(point, similarity->scale));
}

/* Leaves the stand-in for infinity as it is. */
static inline double obr_scaled_parameter(double parameter, double factor) {
  return fabs(parameter) < OBR_UNBOUNDED ? parameter * factor : parameter;
}

/* By how much a curve's (x) or a surface's (x, y) parameters grow when lengths grow by `scale`. */
obr_vec obr_parameter_growth(const obr_brep* brep, obr_id geometry, double scale);

/* Transforms `values`, a copy of the numbers of a 3D geometry. Mirroring keeps a surface's
 * parameters, and so turns its normal round. */
void obr_transform_values(const obr_brep* brep, obr_id geometry, const obr_similarity* similarity,
                          double* values);

/* Approximates a 2D curve over `range` by a B-spline with the same parameter. False on failure. */
typedef bool (*obr_approximate_fn)(const obr_brep* brep, obr_id pcurve, const double range[2],
                                   obr_geometry* spline, obr_reals* values);

/* Adds to `target` the 2D curve of `use`, stretched by `growth` in U and V and by `pace` in its own
 * parameter. That is exact for lines and splines, and for the rest when the stretch is even.
 * Returns none on failure. */
obr_id obr_stretch_pcurve(obr_brep* target, const obr_brep* source, const obr_link* use,
                          obr_vec growth, double pace, obr_approximate_fn approximate);

OBR_END_C
