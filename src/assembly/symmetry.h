/* Symmetry groups of primitive and compound features, after Liu and Popplestone (1990). */
#pragma once

#include "assembly/freedom.h"
#include "assembly/sites.h"

/* The motions that keep each surface, which is the intersection of their groups. With `congruent`,
 * also those that exchange like surfaces. `size` is that of the part. */
obr_group obr_group_of(const obr_primitive* surfaces, size_t count, bool congruent, double size);

typedef enum {
  OBR_PRIMITIVE_FEATURE,
  OBR_INSERTOR,
  OBR_CONTAINER,
  OBR_MULTI_INSERTOR,
  OBR_MULTI_CONTAINER,
  OBR_WHOLE_BODY,
  OBR_SYMMETRIC_KINDS
} obr_symmetric_kind;

typedef struct {
  obr_symmetric_kind kind;
  obr_id body;
  obr_ids faces; /* of a primitive feature */
  obr_ids parts; /* of a compound one: its primitive features */
  obr_group group;
} obr_symmetric;

typedef OBR_ARRAY(obr_symmetric) obr_symmetries;

void obr_find_symmetries(const obr_brep* brep, obr_sample_fn sample, obr_symmetries* found);
void obr_symmetries_free(obr_symmetries* symmetries);
