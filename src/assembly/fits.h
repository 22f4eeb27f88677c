/* The ways in which one part's pins and holes fit another's, before any check for interference. */
#pragma once

#include "assembly/sites.h"

typedef struct {
  obr_id own, base; /* among the sites of each part */
} obr_match;

typedef struct {
  obr_pose pose; /* relative to the base */
  OBR_ARRAY(obr_match) matches;
  obr_match seat; /* the match whose planes meet first, at this end */
  int seat_end;   /* -1 if none do */
} obr_fit;

typedef OBR_ARRAY(obr_fit) obr_fits;

/* Those with the most matches come first. A single match keeps its spin open. */
obr_fits obr_find_fits(const obr_sites* base, const obr_sites* own, double tolerance);
void obr_fits_free(obr_fits* fits);
