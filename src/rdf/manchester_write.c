#include "rdf/manchester.h"

#include <string.h>

/* In the order of a frame. A frame's own kind has no clause. */
typedef enum {
  IMPORT,
  ANNOTATIONS,
  TYPES,
  FACTS,
  SUBCLASS,
  SUBPROPERTY,
  EQUIVALENT,
  DISJOINT,
  INVERSE,
  CHARACTERISTICS,
  DOMAIN,
  RANGE,
  CLAUSES
} clause;

static const char* const clause_names[CLAUSES] = {
    "Import",       "Annotations",  "Types",     "Facts",           "SubClassOf", "SubPropertyOf",
    "EquivalentTo", "DisjointWith", "InverseOf", "Characteristics", "Domain",     "Range"};

const obr_manchester_frame obr_manchester_frames[] = {
    {"Individual", OWL_NAMED_INDIVIDUAL},
    {"Ontology", OWL_ONTOLOGY},
    {"Class", OWL_CLASS},
    {"ObjectProperty", OWL_OBJECT_PROPERTY},
    {"DataProperty", OWL_DATATYPE_PROPERTY},
    {"AnnotationProperty", OWL_ANNOTATION_PROPERTY},
};

static const char* frame_name(const obr_statement* statement) {
  if (statement->predicate != RDF_TYPE || statement->object.kind != OBR_NODE_TERM) return NULL;
  for (size_t i = 0; i < OBR_MANCHESTER_FRAMES; i++)
    if (statement->object.term == obr_manchester_frames[i].type)
      return obr_manchester_frames[i].name;
  return NULL;
}

static clause clause_of(const obr_statement* statement) {
  switch (statement->predicate) {
  case RDF_TYPE:
    return frame_name(statement)                               ? CLAUSES
           : statement->object.term == OWL_FUNCTIONAL_PROPERTY ? CHARACTERISTICS
                                                               : TYPES;
  case OBR_NO_TERM: return FACTS;
  case OWL_IMPORTS: return IMPORT;
  case RDFS_SUB_CLASS_OF: return SUBCLASS;
  case RDFS_SUB_PROPERTY_OF: return SUBPROPERTY;
  case OWL_EQUIVALENT_CLASS:
  case OWL_EQUIVALENT_PROPERTY: return EQUIVALENT;
  case OWL_DISJOINT_WITH: return DISJOINT;
  case OWL_INVERSE_OF: return INVERSE;
  case RDFS_DOMAIN: return DOMAIN;
  case RDFS_RANGE: return RANGE;
  default: {
    obr_term_kind kind = obr_terms[statement->predicate].kind;
    return kind == OBR_TERM_OBJECT || kind == OBR_TERM_DATA ? FACTS : ANNOTATIONS;
  }
  }
}

static void put_term(obr_text* text, obr_term term) {
  obr_text_puts(text, obr_prefixes[obr_terms[term].space].prefix);
  obr_text_putc(text, ':');
  obr_text_puts(text, obr_terms[term].name);
}

static void put_string(obr_text* text, const char* string) {
  obr_text_putc(text, '"');
  for (; *string; string++) {
    if (*string == '"' || *string == '\\') obr_text_putc(text, '\\');
    obr_text_putc(text, *string);
  }
  obr_text_putc(text, '"');
}

static void put_typed(obr_text* text, const obr_node* node) {
  obr_text_putc(text, '"');
  obr_node_put_text(text, node, "");
  obr_text_puts(text, "\"^^");
  put_term(text, obr_node_datatype(node));
}

/* The OWL API takes ":Face1" for another name than "Face1", which is how individuals are written.
 */
static void put_iri(obr_text* text, const char* iri, const char* base) {
  size_t start = text->count;
  obr_put_short_iri(text, iri, base);
  if (text->items[start] != ':' || !obr_is_letter(text->items[start + 1]) ||
      !obr_is_digit(text->items[text->count - 1]))
    return;
  obr_text_truncate(text, start);
  obr_text_puts(text, iri + strlen(base));
}

static void put_node(obr_text* text, const obr_node* node, const char* base) {
  switch (node->kind) {
  case OBR_NODE_TERM: put_term(text, node->term); break;
  case OBR_NODE_IRI: put_iri(text, node->text, base); break;
  case OBR_NODE_STRING: put_string(text, node->text); break;
  case OBR_NODE_DOUBLE:
  case OBR_NODE_INT: put_typed(text, node); break;
  default: obr_node_put_text(text, node, ""); break;
  }
}

static void put_frame(obr_text* text, const obr_graph* graph, const obr_statement* first,
                      const obr_statement* end) {
  const char* frame = "Individual";
  unsigned present = 0;
  for (const obr_statement* statement = first; statement < end; statement++) {
    if (frame_name(statement)) frame = frame_name(statement);
    present |= 1U << clause_of(statement);
  }
  obr_text_putc(text, '\n');
  obr_text_puts(text, frame);
  obr_text_puts(text, ": ");
  put_node(text, &first->subject, graph->base);
  for (clause part = 0; part < CLAUSES; part++) {
    if (!(present >> part & 1)) continue;
    obr_text_puts(text, "\n  ");
    obr_text_puts(text, clause_names[part]);
    const char* separator = ":\n    ";
    for (const obr_statement* statement = first; statement < end; statement++) {
      if (clause_of(statement) != part) continue;
      obr_text_puts(text, separator);
      separator = ",\n    ";
      if (part == ANNOTATIONS || part == FACTS) {
        if (statement->foreign_predicate)
          obr_put_short_iri(text, statement->foreign_predicate, graph->base);
        else
          put_term(text, statement->predicate);
        obr_text_putc(text, ' ');
      }
      if (part == CHARACTERISTICS)
        obr_text_puts(text, "Functional");
      else
        put_node(text, &statement->object, graph->base);
    }
  }
  obr_text_putc(text, '\n');
}

void obr_manchester_put_prefixes(obr_text* text, const obr_graph* graph) {
  if (graph->base) obr_text_printf(text, "Prefix: : <%s>\n", graph->base);
  for (obr_namespace space = 0; space < OBR_NAMESPACES; space++)
    obr_text_printf(text, "Prefix: %s: <%s>\n", obr_prefixes[space].prefix,
                    obr_prefixes[space].iri);
}

void obr_manchester_put_frames(obr_text* text, const obr_graph* graph,
                               const obr_statements* statements) {
  const obr_statement* all = statements->items;
  for (size_t first = 0, end = 0; first < statements->count; first = end) {
    while (end < statements->count && obr_same_resource(&all[first].subject, &all[end].subject))
      end++;
    put_frame(text, graph, all + first, all + end);
  }
}
