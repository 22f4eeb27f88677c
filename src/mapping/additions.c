#include "mapping/additions.h"

#include "base/number.h"

static bool is_new(const obr_triples* added, obr_id node, const obr_triples* given) {
  const char* iri = obr_text_of_node(added, node);
  return node >= OBR_TERMS && obr_type_of_node(added, node) == OBR_IRI_NODE &&
         !obr_triples_find_iri(given, iri) && !obr_starts_with(iri, "http://www.w3.org/");
}

static void declare(obr_triples* added, const obr_triples* given) {
  obr_term* types = OBR_NEW(obr_term, obr_node_count(added) + 1);
  OBR_EACH(t, added->triples) {
    types[t->predicate] = obr_type_of_node(added, t->object) == OBR_LITERAL_NODE
                              ? OWL_DATATYPE_PROPERTY
                              : OWL_OBJECT_PROPERTY;
    if (t->predicate == RDF_TYPE || t->predicate == RDFS_SUB_CLASS_OF) types[t->object] = OWL_CLASS;
    if (t->predicate == RDFS_SUB_CLASS_OF) types[t->subject] = OWL_CLASS;
  }
  OBR_EACH(t, added->triples) {
    if (t->predicate == RDF_TYPE && t->object >= OWL_CLASS && t->object < OBR_TERMS &&
        obr_terms[t->object].space == OBR_NS_OWL)
      types[t->subject] = (obr_term)t->object;
  }
  for (obr_id node = OBR_TERMS; node <= obr_node_count(added); node++)
    if (is_new(added, node, given))
      obr_triples_add(added, node, RDF_TYPE, types[node] ? types[node] : OWL_NAMED_INDIVIDUAL);
  free(types);
}

/* A decimal becomes a double, and a literal of a type that we do not write becomes a string. */
static obr_node node_of(const obr_triples* added, obr_id node) {
  if (node < OBR_TERMS) return obr_term_node((obr_term)node);
  const char* text = obr_text_of_node(added, node);
  if (obr_type_of_node(added, node) != OBR_LITERAL_NODE) return obr_iri(text);
  obr_id datatype = obr_datatype_of_node(added, node);
  double value = 0;
  if (datatype == XSD_BOOLEAN) return obr_boolean(*text == 't' || *text == '1');
  if (!datatype || obr_ends_with_any_case(obr_text_of_node(added, datatype), "#string") ||
      !obr_number_parse(text, &value))
    return obr_string(text);
  return (datatype == XSD_INTEGER || datatype == XSD_INT) && value >= 0 && value < 9e15
             ? obr_integer((uint64_t)value)
             : obr_double(value);
}

static void describe(const void* context, size_t index, obr_statements* out) {
  const obr_triples* added = context;
  obr_triple_run run = obr_triples_of(added, (obr_id)index + OBR_TERMS, 0);
  for (const obr_triple* t = run.items; t < run.items + run.count; t++) {
    obr_statement statement = {.subject = node_of(added, t->subject),
                               .object = node_of(added, t->object)};
    if (t->predicate < OBR_TERMS)
      statement.predicate = (obr_term)t->predicate;
    else
      statement.foreign_predicate = obr_text_of_node(added, t->predicate);
    OBR_PUSH(*out, statement);
  }
}

void obr_map_additions(obr_graph* graph, obr_triples* added, const obr_triples* given) {
  declare(added, given);
  obr_triples_finish(added);
  obr_graph_add_section(graph, obr_node_count(added) + 1 - OBR_TERMS, describe, added);
}
