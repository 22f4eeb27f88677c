/* Walking and counting a model without writing its assembly out. */
#pragma once

#include "model/brep.h"

OBR_BEGIN_C

typedef struct {
  uint64_t distinct[OBR_SHAPE_KINDS];
  uint64_t placed[OBR_SHAPE_KINDS];
  double volume, area; /* of all placed solids and faces */
} obr_census;

obr_census obr_brep_census(const obr_brep* brep);

/* How often each shape is placed, by its id, saturating at INT64_MAX. The caller frees it. */
uint64_t* obr_brep_placed_counts(const obr_brep* brep);

uint64_t obr_census_placed_total(const obr_census* census);

/* Adds the shapes of `kind` at or below `shape` to `found`, in order of id and once each.
 * Nested compounds are not entered. */
void obr_collect(const obr_brep* brep, obr_id shape, obr_shape_kind kind, obr_ids* found);

/* Called with the path of compounds from the root to one placed compound, and its world pose. */
typedef void (*obr_placement_fn)(void* context, const obr_ids* path, const obr_pose* pose);

/* Visits every placed compound that holds shapes of its own. The caller bounds the work with a
 * census, since there can be exponentially many. */
void obr_each_placement(const obr_brep* brep, obr_placement_fn visit, void* context);

OBR_END_C
