/* The ontology that is compiled into the program. */
#pragma once

#include "rdf/graph.h"
#include "rdf/triples.h"

#define OBR_ONTOLOGY_IRI "urn:ontobrep:ext"

/* The Turtle in ontology/, as written. */
extern const char obr_ontology_text[];

/* Parsed on first use and kept. */
const obr_triples* obr_ontology(void);

/* Adds the ontology's classes and properties to a graph, without its header. */
void obr_map_ontology_terms(obr_graph* graph);

/* Makes `graph` the whole ontology. */
void obr_map_ontology(obr_graph* graph);
