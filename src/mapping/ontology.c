#include "mapping/ontology.h"

#include <pthread.h>
#include <string.h>

static obr_triples parsed;
static obr_ids subjects; /* the header first */

static void parse_ontology(void) {
  obr_report unheard = {0};
  obr_text text = {.items = (char*)obr_ontology_text, .count = strlen(obr_ontology_text)};
  obr_triples_parse(&parsed, &text, OBR_FORMAT_TURTLE, &unheard);
  obr_report_free(&unheard);
  static const obr_term kinds[] = {OWL_ONTOLOGY, OWL_ANNOTATION_PROPERTY, OWL_OBJECT_PROPERTY,
                                   OWL_DATATYPE_PROPERTY, OWL_CLASS};
  for (size_t i = 0; i < OBR_LENGTH(kinds); i++)
    for (obr_id node = 1; node <= obr_node_count(&parsed); node++)
      if (obr_triples_hold(&parsed, node, RDF_TYPE, kinds[i])) OBR_PUSH(subjects, node);
}

const obr_triples* obr_ontology(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, parse_ontology);
  return &parsed;
}

static obr_node node_of(obr_id node) {
  if (node < OBR_TERMS) return obr_term_node(node);
  const char* text = obr_text_of_node(&parsed, node);
  return obr_type_of_node(&parsed, node) == OBR_IRI_NODE ? obr_iri(text) : obr_string(text);
}

static void describe_subject(const void* first, size_t index, obr_statements* out) {
  obr_id subject = ((const obr_id*)first)[index];
  out->subject = node_of(subject);
  obr_triple_run triples = obr_triples_of(&parsed, subject, 0);
  OBR_EACH(triple, triples) obr_say(out, triple->predicate, node_of(triple->object));
}

void obr_map_ontology_terms(obr_graph* graph) {
  obr_ontology();
  obr_graph_add_section(graph, subjects.count - 1, describe_subject, subjects.items + 1);
}

void obr_map_ontology(obr_graph* graph) {
  obr_ontology();
  *graph = (obr_graph){.iri = obr_strdup(OBR_ONTOLOGY_IRI)};
  obr_graph_add_section(graph, subjects.count, describe_subject, subjects.items);
}
