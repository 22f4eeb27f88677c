/* A Redland model to ask: its own indexed trees in memory, or a persistent store. */
#pragma once

#include "store/persistent.h"

#include <librdf.h>

/* It must stay where it is. */
typedef struct {
  raptor_world* raptor;
  librdf_world* world;
  librdf_storage* storage;
  librdf_model* model;
  obr_text complaint; /* Redland's first error since this was last emptied */
} obr_store;

void obr_store_open_memory(obr_store* store, const obr_quads* quads);
void obr_store_open_persistent(obr_store* store, const obr_persistent* persistent);

/* Takes as long as filling it did, so a worker that is about to end does without. */
void obr_store_close(obr_store* store);
