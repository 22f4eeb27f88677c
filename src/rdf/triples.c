#include "rdf/triples.h"

#include <string.h>

/* A node's key is its type, its text, and for a literal a NUL, its datatype and its language. */
static void make_key(obr_text* key, obr_node_type type, const char* text, obr_id datatype,
                     const char* language) {
  key->count = 0;
  obr_text_putc(key, (char)type);
  obr_text_puts(key, text);
  if (type != OBR_LITERAL_NODE) return;
  obr_text_putc(key, '\0');
  obr_text_add(key, &datatype, sizeof datatype);
  if (language) obr_text_puts(key, language);
}

static obr_id add_node(obr_triples* triples, obr_node_type type, const char* text, obr_id datatype,
                       const char* language) {
  make_key(&triples->scratch, type, text, datatype, language);
  return obr_intern(&triples->nodes, triples->scratch.items, triples->scratch.count);
}

obr_id obr_triples_iri(obr_triples* triples, const char* iri) {
  return add_node(triples, OBR_IRI_NODE, iri, 0, NULL);
}

obr_id obr_triples_blank(obr_triples* triples, const char* label) {
  return add_node(triples, OBR_BLANK_NODE, label, 0, NULL);
}

obr_id obr_triples_literal(obr_triples* triples, const char* text, obr_id datatype,
                           const char* language) {
  return add_node(triples, OBR_LITERAL_NODE, text, datatype == XSD_STRING ? 0 : datatype, language);
}

obr_id obr_triples_find(const obr_triples* triples, obr_node_type type, const char* text,
                        obr_id datatype, const char* language) {
  obr_text key = {0};
  make_key(&key, type, text, datatype, language);
  obr_id node = obr_interner_find(&triples->nodes, key.items, key.count);
  free(key.items);
  return node;
}

void obr_triples_init(obr_triples* triples) {
  *triples = (obr_triples){0};
  for (obr_term term = 1; term < OBR_TERMS; term++) obr_triples_iri(triples, obr_terms[term].iri);
}

void obr_triples_free(obr_triples* triples) {
  obr_interner_free(&triples->nodes);
  free(triples->triples.items);
  free(triples->starts);
  free(triples->scratch.items);
  *triples = (obr_triples){0};
}

static int compare_triples(const void* left, const void* right) {
  const obr_triple *a = left, *b = right;
  if (a->subject != b->subject) return OBR_COMPARE(a->subject, b->subject);
  return a->predicate != b->predicate ? OBR_COMPARE(a->predicate, b->predicate)
                                      : OBR_COMPARE(a->object, b->object);
}

void obr_triples_finish(obr_triples* triples) {
  OBR_RESERVE(triples->triples, 1);
  OBR_SORT(triples->triples, compare_triples);
  obr_triple* all = triples->triples.items;
  triples->starts = OBR_NEW(uint32_t, obr_node_count(triples) + 2);
  size_t kept = 0;
  for (size_t i = 0; i < triples->triples.count; i++) {
    if (kept && !compare_triples(&all[i], &all[kept - 1])) continue;
    triples->starts[all[i].subject + 1]++;
    all[kept++] = all[i];
  }
  triples->triples.count = kept;
  for (size_t node = 1; node <= obr_node_count(triples) + 1; node++)
    triples->starts[node] += triples->starts[node - 1];
}

obr_node_type obr_type_of_node(const obr_triples* triples, obr_id node) {
  return (obr_node_type)*obr_interned(&triples->nodes, node);
}

const char* obr_text_of_node(const obr_triples* triples, obr_id node) {
  return node ? obr_interned(&triples->nodes, node) + 1 : "";
}

obr_id obr_datatype_of_node(const obr_triples* triples, obr_id literal) {
  obr_id datatype;
  memcpy(&datatype, strchr(obr_text_of_node(triples, literal), '\0') + 1, sizeof datatype);
  return datatype;
}

const char* obr_language_of_node(const obr_triples* triples, obr_id literal) {
  return strchr(obr_text_of_node(triples, literal), '\0') + 1 + sizeof(obr_id);
}

static const obr_triple* first_from(obr_triple_run run, obr_id predicate) {
  while (run.count) {
    size_t half = run.count / 2;
    bool below = run.items[half].predicate < predicate;
    run = below ? (obr_triple_run){run.items + half + 1, run.count - half - 1}
                : (obr_triple_run){run.items, half};
  }
  return run.items;
}

obr_triple_run obr_triples_of(const obr_triples* triples, obr_id subject, obr_id predicate) {
  obr_triple_run all = {triples->triples.items + triples->starts[subject],
                        triples->starts[subject + 1] - triples->starts[subject]};
  if (!predicate) return all;
  const obr_triple* first = first_from(all, predicate);
  return (obr_triple_run){first, (size_t)(first_from(all, predicate + 1) - first)};
}

bool obr_triples_hold(const obr_triples* triples, obr_id subject, obr_id predicate, obr_id object) {
  obr_triple wanted = {subject, predicate, object};
  obr_triple_run all = obr_triples_of(triples, subject, 0);
  return bsearch(&wanted, all.items, all.count, sizeof wanted, compare_triples);
}

static obr_id intern_node(obr_triples* triples, const obr_node* node, const char* base,
                          obr_text* text) {
  if (node->kind == OBR_NODE_TERM) return node->term;
  text->count = 0;
  obr_node_put_text(text, node, base);
  return node->kind <= OBR_NODE_IRI
             ? obr_triples_iri(triples, text->items)
             : obr_triples_literal(triples, text->items, obr_node_datatype(node), NULL);
}

void obr_triples_of_graph(obr_triples* triples, const obr_graph* graph) {
  obr_triples_init(triples);
  obr_statements statements = {0};
  obr_text text = {0};
  for (size_t chunk = 0; chunk < obr_graph_chunk_count(graph); chunk++) {
    obr_graph_chunk(graph, chunk, &statements);
    OBR_EACH(statement, statements) {
      obr_id subject = intern_node(triples, &statement->subject, graph->base, &text);
      obr_id predicate = statement->foreign_predicate
                             ? obr_triples_iri(triples, statement->foreign_predicate)
                             : statement->predicate;
      obr_triples_add(triples, subject, predicate,
                      intern_node(triples, &statement->object, graph->base, &text));
    }
  }
  obr_triples_finish(triples);
  free(statements.items);
  free(text.items);
}

bool obr_triples_use(const obr_triples* triples, obr_id predicate) {
  OBR_EACH(triple, triples->triples) {
    if (triple->predicate == predicate) return true;
  }
  return false;
}
