/* A persistent store as a read-only Redland storage.
 *
 * Redland's own storages on disk index only some patterns: with just the subject or just the object
 * bound they scan everything, which turns a join over a 1,000-face part from moments into hours. */
#pragma once

#include "store/persistent.h"

#include <librdf.h>

/* `store` must outlive the result. */
librdf_storage* obr_new_persistent_storage(librdf_world* world, const obr_persistent* store);

/* The caller frees the result. */
librdf_node* obr_redland_node(librdf_world* world, const obr_triples* triples, obr_id node);
