/* Disjoint sets of indices. Each set is led by its lowest member. */
#pragma once

#include "base/memory.h"

/* The caller frees the result. */
static inline obr_id* obr_sets_new(size_t count) {
  obr_id* leaders = OBR_NEW(obr_id, count + 1);
  for (obr_id i = 0; i < count; i++) leaders[i] = i;
  return leaders;
}

static inline obr_id obr_leader(obr_id* leaders, obr_id member) {
  while (leaders[member] != member) member = leaders[member] = leaders[leaders[member]];
  return member;
}

/* False if they were in one set already. */
static inline bool obr_unite(obr_id* leaders, obr_id a, obr_id b) {
  a = obr_leader(leaders, a);
  b = obr_leader(leaders, b);
  leaders[a > b ? a : b] = a > b ? b : a;
  return a != b;
}

static inline void obr_ids_include(obr_ids* ids, obr_id id) {
  if (!obr_ids_contain(ids, id)) OBR_PUSH(*ids, id);
}
