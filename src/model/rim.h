/* Points along the edges of a face, with the surface's normal at each. */
#pragma once

#include "model/brep.h"

typedef struct {
  obr_vec at, normal, tangent; /* the normal is zero where the surface has none */
} obr_rim_point;

typedef OBR_ARRAY(obr_rim_point) obr_rim_points;

/* Each edge gets an odd number of points in the order of its parameter, the same for both of its
 * faces. Normals are the surface's own and tangents the curve's, whatever the orientations. */
typedef struct {
  obr_rim_points points;
  obr_ids ends;         /* for each edge use in order, the index after its last point */
  obr_rim_point middle; /* of the face's parameters, so perhaps outside it */
} obr_rim;

/* Replaces the contents of `rim`. False if the face has no surface that can be evaluated. */
typedef bool (*obr_sample_fn)(const obr_brep* brep, obr_id face, obr_rim* rim);
