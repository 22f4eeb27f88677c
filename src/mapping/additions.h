/* Statements in any vocabulary, added to a graph. */
#pragma once

#include "rdf/triples.h"

/* Declares the new classes, properties and individuals in `added`, finishes it, and puts it in the
 * graph, which it must outlive. `given` is what the graph holds already. */
void obr_map_additions(obr_graph* graph, obr_triples* added, const obr_triples* given);
