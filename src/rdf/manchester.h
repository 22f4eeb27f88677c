/* OWL's Manchester syntax, which raptor lacks, laid out like the paper's listings. */
#pragma once

#include "rdf/graph.h"

void obr_manchester_put_prefixes(obr_text* text, const obr_graph* graph);

/* A frame for each run of statements with one subject. */
void obr_manchester_put_frames(obr_text* text, const obr_graph* graph,
                               const obr_statements* statements);
