#include "rdf/world.h"

#include <pthread.h>

/* Opening and freeing a world set up and tear down libxml2 for the whole process. */
static pthread_mutex_t libxml_lock = PTHREAD_MUTEX_INITIALIZER;

static void ignore_message(void* user, raptor_log_message* message) {
  (void)user;
  (void)message;
}

raptor_world* obr_new_raptor_world(void) {
  raptor_world* world = obr_require(raptor_new_world());
  raptor_world_set_flag(world, RAPTOR_WORLD_FLAG_WWW_SKIP_INIT_FINISH, 1);
  raptor_world_set_flag(world, RAPTOR_WORLD_FLAG_URI_INTERNING, 0);
  raptor_world_set_log_handler(world, NULL, ignore_message);
  pthread_mutex_lock(&libxml_lock);
  if (raptor_world_open(world)) obr_require(NULL);
  pthread_mutex_unlock(&libxml_lock);
  return world;
}

void obr_free_raptor_world(raptor_world* world) {
  pthread_mutex_lock(&libxml_lock);
  raptor_free_world(world);
  pthread_mutex_unlock(&libxml_lock);
}

raptor_term* obr_vocabulary_term(obr_term_maker* maker, obr_term term) {
  if (!maker->terms[term])
    maker->terms[term] = obr_require(
        raptor_new_term_from_uri_string(maker->world, (const unsigned char*)obr_terms[term].iri));
  return maker->terms[term];
}

raptor_term* obr_make_term(obr_term_maker* maker, const obr_node* node) {
  if (node->kind == OBR_NODE_TERM) return raptor_term_copy(obr_vocabulary_term(maker, node->term));
  maker->scratch.count = 0;
  obr_node_put_text(&maker->scratch, node, maker->base);
  const unsigned char* text = (const unsigned char*)maker->scratch.items;
  if (node->kind == OBR_NODE_INDIVIDUAL || node->kind == OBR_NODE_IRI)
    return obr_require(
        raptor_new_term_from_counted_uri_string(maker->world, text, maker->scratch.count));
  obr_term datatype = obr_node_datatype(node);
  return obr_require(raptor_new_term_from_counted_literal(
      maker->world, text, maker->scratch.count,
      datatype ? obr_vocabulary_term(maker, datatype)->value.uri : NULL, NULL, 0));
}

bool obr_each_raptor_statement(obr_term_maker* maker, const obr_statements* statements,
                               raptor_term* graph,
                               bool (*take)(void* context, raptor_statement* statement),
                               void* context) {
  raptor_statement made;
  raptor_statement_init(&made, maker->world);
  made.graph = graph;
  bool going = true;
  for (size_t i = 0; going && i < statements->count; i++) {
    const obr_statement* statement = &statements->items[i];
    if (!i || !obr_same_resource(&statement->subject, &statement[-1].subject)) {
      raptor_free_term(made.subject);
      made.subject = obr_make_term(maker, &statement->subject);
    }
    obr_node foreign = obr_iri(statement->foreign_predicate);
    made.predicate = foreign.text ? obr_make_term(maker, &foreign)
                                  : obr_vocabulary_term(maker, statement->predicate);
    made.object = obr_make_term(maker, &statement->object);
    going = take(context, &made);
    raptor_free_term(made.object);
    if (foreign.text) raptor_free_term(made.predicate);
  }
  raptor_free_term(made.subject);
  return going;
}

void obr_term_maker_free(obr_term_maker* maker) {
  for (obr_term term = 0; term < OBR_TERMS; term++) raptor_free_term(maker->terms[term]);
  free(maker->scratch.items);
}
