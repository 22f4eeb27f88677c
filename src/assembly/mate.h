/* Finds how parts fit the first one, after Liu and Popplestone (1990). */
#pragma once

#include "assembly/assembly.h"

/* The volume that two compounds share, with the second at `pose` relative to the first. */
typedef double (*obr_overlap_fn)(void* context, obr_id first, obr_id second, const obr_pose* pose);

typedef struct {
  double tolerance;
  size_t limit; /* of the configurations listed */
  obr_overlap_fn overlap;
  void* context;
} obr_mate_options;

typedef struct {
  obr_ids assignments; /* for each configuration, which it is of; both count from 1 */
  size_t assignment_count;
  bool is_cut_short;
  char* why_none;
} obr_mating;

/* Adds each configuration's constraints, and moves the parts to the first configuration. */
obr_mating obr_mate(obr_assembly* assembly, const obr_mate_options* options);
void obr_mating_free(obr_mating* mating);
