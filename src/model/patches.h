/* A body as patches, which are neighbouring faces on one surface, and the borders between them. */
#pragma once

#include "model/primitive.h"

typedef enum { OBR_FREE, OBR_CONVEX, OBR_CONCAVE, OBR_SMOOTH } obr_convexity;

/* One face's side of an edge. */
typedef struct {
  obr_id edge, face, wire;
  obr_id other_face, other; /* the face and patch beyond; none if the edge is free */
  obr_convexity convexity;
  bool inner;            /* on a wire round a hole in the face */
  uint32_t first, count; /* among its patch's points */
} obr_border;

typedef struct {
  obr_primitive surface;
  obr_ids faces;
  OBR_ARRAY(obr_border) borders; /* those within the patch too */
  obr_rim_points points;         /* normals outward, and the face to the left of each tangent */
  double area;
} obr_patch;

typedef struct {
  const obr_brep* brep;
  obr_id shape;                 /* a solid, or the compound of faces that are in none */
  OBR_ARRAY(obr_patch) patches; /* from 1 */
  double size, tolerance;       /* the tolerance is a fixed share of the size */
  bool is_closed;
} obr_body;

/* Lists the solids, and the compounds that hold faces outside any solid. */
void obr_list_bodies(const obr_brep* brep, obr_ids* shapes);

void obr_body_init(obr_body* body, const obr_brep* brep, obr_id shape, obr_sample_fn sample);
void obr_body_free(obr_body* body);

static inline obr_patch* obr_patch_at(const obr_body* body, obr_id patch) {
  return &body->patches.items[patch];
}

static inline const obr_rim_point* obr_border_middle(const obr_patch* patch,
                                                     const obr_border* border) {
  return &patch->points.items[border->first + border->count / 2];
}

typedef struct {
  double low, high;
} obr_span;

static inline obr_span obr_span_empty(void) {
  return (obr_span){INFINITY, -INFINITY};
}
static inline void obr_span_add(obr_span* span, double value) {
  if (value < span->low) span->low = value;
  if (value > span->high) span->high = value;
}

/* How far a patch's rim reaches along a unit vector; exact for lines and circles. */
obr_span obr_patch_span(const obr_body* body, obr_id patch, obr_vec direction);

/* The least and greatest distance of its rim from its axis. */
obr_span obr_patch_radii(const obr_patch* patch);

/* The angle about `axis` that some directions cover: a full turn less the widest gap. */
double obr_covered_angle(const obr_vec* directions, size_t count, obr_vec axis);

/* The same for the normals of a patch about its own axis. */
double obr_patch_sweep(const obr_patch* patch);
