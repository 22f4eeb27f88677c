/* A graph that makes its statements on demand, a subject at a time, so that none is kept. */
#pragma once

#include "ontobrep/ontobrep.h"
#include "rdf/terms.h"

typedef enum {
  OBR_NODE_TERM,
  OBR_NODE_INDIVIDUAL, /* the graph's base, a class's name and a number */
  OBR_NODE_IRI,
  OBR_NODE_DOUBLE,
  OBR_NODE_INT,
  OBR_NODE_INTEGER,
  OBR_NODE_BOOLEAN,
  OBR_NODE_STRING
} obr_node_kind;

typedef struct {
  obr_node_kind kind;
  obr_term term;
  union {
    uint64_t number;
    double real;
    const char* text; /* must outlive the graph */
  };
} obr_node;

typedef struct {
  obr_node subject, object;
  obr_term predicate;
  const char* foreign_predicate; /* an IRI, if the predicate is no term */
} obr_statement;

typedef struct {
  obr_statement* items;
  size_t count, capacity;
  obr_node subject; /* of the statements added next */
} obr_statements;

/* May be called for any index, from several threads at once. */
typedef void (*obr_describe_fn)(const void* context, size_t index, obr_statements* out);

typedef struct {
  size_t count;
  obr_describe_fn describe;
  const void* context;
} obr_section;

typedef struct {
  void* object;
  void (*release)(void* object);
} obr_owned;

typedef struct {
  char* base; /* namespace of the individuals; NULL if there are none */
  char* iri;  /* of the ontology, and the graph in N-Quads */
  obr_dialect dialect;
  OBR_ARRAY(obr_section) sections;
  OBR_ARRAY(obr_owned) owned;
} obr_graph;

/* The paper's Table II: classes, object and data properties, individuals, and their assertions. */
typedef struct {
  uint64_t classes, object_properties, data_properties, individuals;
  uint64_t class_assertions, object_assertions, data_assertions;
  bool used[OBR_TERMS];
} obr_survey;

/* `base` ends in '#' or '/'. */
void obr_graph_init(obr_graph* graph, const char* base);
void obr_graph_free(obr_graph* graph);

void obr_graph_add_section(obr_graph* graph, size_t count, obr_describe_fn describe,
                           const void* context);

/* Hands `object` to the graph, which releases it in the end. */
void obr_graph_own(obr_graph* graph, void* object, void (*release)(void* object));

size_t obr_graph_chunk_count(const obr_graph* graph);

/* Replaces `out` by the statements of a few dozen subjects, in the graph's dialect. */
void obr_graph_chunk(const obr_graph* graph, size_t chunk, obr_statements* out);

obr_survey obr_graph_survey(const obr_graph* graph);

/* A term in one dialect or the other; most are the same in both. */
obr_term obr_published_term(obr_term term);
obr_term obr_paper_term(obr_term term);

/* Adds a resource's whole IRI, or a literal's lexical form. */
void obr_node_put_text(obr_text* text, const obr_node* node, const char* base);

/* OBR_NO_TERM for resources and plain strings. */
obr_term obr_node_datatype(const obr_node* node);

static inline obr_node obr_term_node(obr_term term) {
  return (obr_node){.kind = OBR_NODE_TERM, .term = term};
}
static inline obr_node obr_individual(obr_term named_after, uint64_t number) {
  return (obr_node){.kind = OBR_NODE_INDIVIDUAL, .term = named_after, .number = number};
}
static inline obr_node obr_iri(const char* iri) {
  return (obr_node){.kind = OBR_NODE_IRI, .text = iri};
}
static inline obr_node obr_double(double value) {
  return (obr_node){.kind = OBR_NODE_DOUBLE, .real = value + 0.0};
}
static inline obr_node obr_int(uint64_t value) {
  return (obr_node){.kind = OBR_NODE_INT, .number = value};
}
static inline obr_node obr_integer(uint64_t value) {
  return (obr_node){.kind = OBR_NODE_INTEGER, .number = value};
}
static inline obr_node obr_boolean(bool value) {
  return (obr_node){.kind = OBR_NODE_BOOLEAN, .number = value};
}
static inline obr_node obr_string(const char* text) {
  return (obr_node){.kind = OBR_NODE_STRING, .text = text};
}

static inline void obr_say(obr_statements* out, obr_term predicate, obr_node object) {
  OBR_PUSH(*out, (obr_statement){out->subject, object, predicate, NULL});
}

/* Makes `subject` the subject, and declares it a named individual of `type`. */
static inline void obr_introduce(obr_statements* out, obr_node subject, obr_term type) {
  out->subject = subject;
  obr_say(out, RDF_TYPE, obr_term_node(type));
  obr_say(out, RDF_TYPE, obr_term_node(OWL_NAMED_INDIVIDUAL));
}

/* Two IRI nodes are the same only if they share their text. */
static inline bool obr_same_resource(const obr_node* a, const obr_node* b) {
  return a->kind == b->kind && a->term == b->term &&
         (a->kind == OBR_NODE_IRI ? a->text == b->text : a->number == b->number);
}
