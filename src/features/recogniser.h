/* The state that the rules share while they work on one body. */
#pragma once

#include "base/sets.h"
#include "features/features.h"

/* A feature in the making, as patches. The floor is among them, and none if it has none. */
typedef struct {
  obr_feature_kind kind;
  obr_ids patches;
  obr_id floor;
  obr_id bore; /* the cylinder or cone of a round one */
  obr_extent extent;
} obr_candidate;

typedef enum { OBR_NO_BLEND, OBR_BLEND_CHAMFER, OBR_BLEND_FILLET, OBR_BLEND_COUNTERSINK } obr_blend;

typedef struct {
  obr_blend blend;
  bool on_hull;
  bool breaks_edge;    /* a chamfer of a convex edge, which is no part of the hollows beside it */
  obr_id owner;        /* among the candidates */
  obr_id boss;         /* the candidate that it is a wall of */
  obr_id feature_base; /* of a boss's wall: the patch that the boss stands on */
  obr_id cut_off_from; /* of the top within a ring groove: the patch outside the groove */
} obr_patch_state;

/* The box that the part would be cut from. Side 2i faces along axis i, and side 2i + 1 against. */
typedef struct {
  obr_vec normals[6];
  double offsets[6];
} obr_stock;

typedef struct {
  obr_body body;
  obr_stock stock;
  obr_patch_state* states;
  OBR_ARRAY(obr_candidate) found;            /* from 1 */
  OBR_ARRAY(obr_manufacturing_feature) made; /* whose parts are candidates */
} obr_recogniser;

static inline const obr_primitive* obr_surface_of(const obr_recogniser* r, obr_id patch) {
  return &obr_patch_at(&r->body, patch)->surface;
}
static inline bool obr_is_flat(const obr_recogniser* r, obr_id patch) {
  return obr_surface_of(r, patch)->kind == OBR_PLANE;
}
static inline bool obr_is_fillet(const obr_recogniser* r, obr_id patch) {
  return r->states[patch].blend == OBR_BLEND_FILLET;
}

#define OBR_EACH_PATCH(id, r) for (obr_id id = 1; id < (r)->body.patches.count; id++)
#define OBR_EACH_BORDER(border, r, patch) OBR_EACH(border, obr_patch_at(&(r)->body, patch)->borders)
#define OBR_EACH_POINT(point, r, patch) OBR_EACH(point, obr_patch_at(&(r)->body, patch)->points)

/* Takes over the candidate's patches, and gives it those that nothing owns yet. */
obr_id obr_add_candidate(obr_recogniser* r, obr_candidate candidate);

/* Whether a border is in a hollow: concave, or smooth with a hollow surface on one side. */
bool obr_binds(const obr_recogniser* r, obr_id patch, const obr_border* border);

/* Adds the patch beyond a border, and if that is a fillet in a hollow, those beyond it. */
void obr_add_beyond(const obr_recogniser* r, obr_id patch, const obr_border* border,
                    obr_ids* found);

obr_span obr_span_of(const obr_recogniser* r, const obr_ids* patches, obr_vec direction);

/* The rules, in the order that they run. */
void obr_find_stock(obr_recogniser* r);
void obr_find_blends(obr_recogniser* r);
void obr_find_bosses(obr_recogniser* r);
void obr_find_t_slots(obr_recogniser* r);
void obr_find_passages(obr_recogniser* r);
void obr_find_ring_grooves(obr_recogniser* r);
void obr_find_hollows(obr_recogniser* r);
void obr_return_ring_centres(obr_recogniser* r);
void obr_find_countersinks(obr_recogniser* r);
void obr_measure_candidate(const obr_recogniser* r, obr_candidate* candidate);
void obr_find_manufacturing_features(obr_recogniser* r);
void obr_find_patterns(obr_recogniser* r);

/* Splits a hollow that is not convex into floors with their walls. */
void obr_split_hollow(obr_recogniser* r, const obr_ids* patches);

obr_form obr_form_of(const obr_recogniser* r, const obr_candidate* candidate);
