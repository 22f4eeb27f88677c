/* Spares raptor's Turtle writer its search for each term's prefix; see prefix_cache.c. */
#pragma once

#include "rdf/terms.h"

#include <raptor2.h>

typedef struct {
  raptor_world* world;
  raptor_namespace* found[OBR_NAMESPACES + 1];
  size_t count;
} obr_prefix_cache;

/* Makes this thread use `cache`, or none. A cache serves one serialiser. */
void obr_use_prefix_cache(obr_prefix_cache* cache);
