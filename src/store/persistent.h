/* A store on disk: one file in a folder, mapped into memory to ask and replaced whole to load. */
#pragma once

#include "store/quads.h"

typedef struct {
  void* mapping;
  size_t mapped_size;
  obr_triples nodes;
  obr_ids models;
  /* orders[k] has each statement rotated left by k places, and is sorted. */
  const obr_quad* orders[3];
  size_t count;
} obr_persistent;

/* Writes `quads` into the store in `folder`, in place of any models of the same IRIs. */
bool obr_persistent_load(const char* folder, obr_quads* quads, obr_report* report);

/* Close it whatever the result. */
bool obr_persistent_open(obr_persistent* store, const char* folder, obr_report* report);
void obr_persistent_close(obr_persistent* store);
