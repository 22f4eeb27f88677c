#include "store/storage_module.h"

#include <rdf_storage_module.h>
#include <string.h>

typedef struct {
  librdf_world* world;
  const obr_persistent* store;
  int rotation;
  const obr_quad *at, *end;
  librdf_statement* statement; /* that at `at`, once asked for */
} cursor;

librdf_node* obr_redland_node(librdf_world* world, const obr_triples* triples, obr_id node) {
  const unsigned char* text = (const unsigned char*)obr_text_of_node(triples, node);
  if (obr_type_of_node(triples, node) == OBR_IRI_NODE)
    return librdf_new_node_from_uri_string(world, text);
  if (obr_type_of_node(triples, node) == OBR_BLANK_NODE)
    return librdf_new_node_from_blank_identifier(world, text);
  obr_id type = obr_datatype_of_node(triples, node);
  librdf_uri* datatype =
      type ? librdf_new_uri(world, (const unsigned char*)obr_text_of_node(triples, type)) : NULL;
  librdf_node* literal = librdf_new_node_from_typed_literal(
      world, text, type ? NULL : obr_language_of_node(triples, node), datatype);
  if (datatype) librdf_free_uri(datatype);
  return literal;
}

static obr_id find_node(const obr_triples* nodes, const librdf_node* node) {
  if (node->type == RAPTOR_TERM_TYPE_URI)
    return obr_triples_find_iri(nodes, (const char*)raptor_uri_as_string(node->value.uri));
  if (node->type == RAPTOR_TERM_TYPE_BLANK)
    return obr_triples_find(nodes, OBR_BLANK_NODE, (const char*)node->value.blank.string, 0, NULL);
  const raptor_term_literal_value* literal = &node->value.literal;
  const char* type =
      literal->datatype ? (const char*)raptor_uri_as_string(literal->datatype) : NULL;
  bool is_plain = !type || !strcmp(type, obr_terms[XSD_STRING].iri);
  obr_id datatype = is_plain ? 0 : obr_triples_find_iri(nodes, type);
  return is_plain || datatype
             ? obr_triples_find(nodes, OBR_LITERAL_NODE, (const char*)literal->string, datatype,
                                (const char*)literal->language)
             : 0;
}

/* The first statement whose first `length` places are above `key`, or with `or_equal` not below. */
static const obr_quad* bound(const cursor* c, const obr_id* key, int length, bool or_equal) {
  const obr_quad *low = c->store->orders[c->rotation], *high = low + c->store->count;
  while (low < high) {
    const obr_quad* middle = low + (high - low) / 2;
    int k = 0;
    while (k < length && middle->at[k] == key[k]) k++;
    if (k == length ? or_equal : middle->at[k] > key[k])
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

/* Whichever places are bound, one rotation has them all in front. */
static cursor find(librdf_storage* storage, const librdf_statement* pattern) {
  cursor c = {.world = librdf_storage_get_world(storage),
              .store = librdf_storage_get_instance(storage)};
  const librdf_node* places[] = {pattern->subject, pattern->predicate, pattern->object};
  for (int k = 0; k < 3; k++)
    if (places[k] && !places[(k + 2) % 3]) c.rotation = k;
  obr_id key[3] = {0};
  int length = 0;
  for (; length < 3 && places[(c.rotation + length) % 3]; length++)
    key[length] = find_node(&c.store->nodes, places[(c.rotation + length) % 3]);
  c.at = bound(&c, key, length, true);
  c.end = bound(&c, key, length, false);
  return c;
}

static int is_at_end(void* context) {
  const cursor* c = context;
  return c->at >= c->end;
}

/* Two models may make the same statement. */
static int advance(void* context) {
  cursor* c = context;
  if (c->statement) librdf_free_statement(c->statement);
  c->statement = NULL;
  do c->at++;
  while (c->at < c->end && !memcmp(c->at, c->at - 1, 3 * sizeof(obr_id)));
  return is_at_end(c);
}

static void* current_statement(void* context, int what) {
  cursor* c = context;
  if (what != LIBRDF_STREAM_GET_METHOD_GET_OBJECT) return NULL;
  if (c->statement) return c->statement;
  librdf_node* places[3];
  for (int k = 0; k < 3; k++)
    places[(c->rotation + k) % 3] = obr_redland_node(c->world, &c->store->nodes, c->at->at[k]);
  return c->statement = librdf_new_statement_from_nodes(c->world, places[0], places[1], places[2]);
}

static void free_cursor(void* context) {
  cursor* c = context;
  if (c->statement) librdf_free_statement(c->statement);
  free(c);
}

static librdf_stream* find_statements(librdf_storage* storage, librdf_statement* pattern) {
  cursor* c = OBR_NEW(cursor, 1);
  *c = find(storage, pattern);
  return librdf_new_stream(c->world, c, is_at_end, advance, current_statement, free_cursor);
}

static librdf_stream* all_statements(librdf_storage* storage) {
  return find_statements(storage, &(librdf_statement){0});
}

static int contains_statement(librdf_storage* storage, librdf_statement* statement) {
  cursor c = find(storage, statement);
  return !is_at_end(&c);
}

static int start(librdf_storage* storage, const char* name, librdf_hash* options) {
  (void)storage;
  (void)name;
  if (options) librdf_free_hash(options);
  return 0;
}

static int open_for(librdf_storage* storage, librdf_model* model) {
  return !storage || !model;
}

static int close_storage(librdf_storage* storage) {
  return !storage;
}

static void terminate(librdf_storage* storage) {
  librdf_storage_set_instance(storage, NULL);
}

static void fill_factory(librdf_storage_factory* factory) {
  factory->version = LIBRDF_STORAGE_INTERFACE_VERSION;
  factory->init = start;
  factory->terminate = terminate;
  factory->open = open_for;
  factory->close = close_storage;
  factory->contains_statement = contains_statement;
  factory->serialise = all_statements;
  factory->find_statements = find_statements;
}

librdf_storage* obr_new_persistent_storage(librdf_world* world, const obr_persistent* store) {
  librdf_storage_register_factory(world, "ontobrep", "An ontobrep store", fill_factory);
  librdf_storage* storage = obr_require(librdf_new_storage(world, "ontobrep", "store", NULL));
  librdf_storage_set_instance(storage, (void*)store);
  return storage;
}
