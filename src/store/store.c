#include "store/store.h"

#include "rdf/world.h"
#include "store/storage_module.h"

static int note_complaint(void* user, librdf_log_message* message) {
  obr_store* store = user;
  if (librdf_log_message_level(message) >= LIBRDF_LOG_ERROR && !store->complaint.count)
    obr_text_puts(&store->complaint, librdf_log_message_message(message));
  return 1;
}

static void open_world(obr_store* store) {
  *store = (obr_store){.raptor = obr_new_raptor_world(), .world = obr_require(librdf_new_world())};
  librdf_world_set_raptor(store->world, store->raptor);
  librdf_world_set_logger(store->world, store, note_complaint);
  librdf_world_open(store->world);
}

static void open_model(obr_store* store, librdf_storage* storage) {
  store->storage = obr_require(storage);
  store->model = obr_require(librdf_new_model(store->world, storage, NULL));
  store->complaint.count = 0;
}

void obr_store_open_memory(obr_store* store, const obr_quads* quads) {
  open_world(store);
  open_model(store, librdf_new_storage(store->world, "trees", "memory", NULL));
  size_t count = obr_node_count(&quads->nodes);
  librdf_node** nodes = OBR_NEW(librdf_node*, count + 1);
  for (obr_id node = 1; node <= count; node++)
    nodes[node] = obr_require(obr_redland_node(store->world, &quads->nodes, node));
  librdf_statement statement;
  librdf_statement_init(store->world, &statement);
  OBR_EACH(quad, quads->quads) {
    statement.subject = nodes[quad->at[0]];
    statement.predicate = nodes[quad->at[1]];
    statement.object = nodes[quad->at[2]];
    librdf_storage_add_statement(store->storage, &statement);
  }
  for (obr_id node = 1; node <= count; node++) librdf_free_node(nodes[node]);
  free(nodes);
}

void obr_store_open_persistent(obr_store* store, const obr_persistent* persistent) {
  open_world(store);
  open_model(store, obr_new_persistent_storage(store->world, persistent));
}

void obr_store_close(obr_store* store) {
  librdf_free_model(store->model);
  librdf_free_storage(store->storage);
  librdf_free_world(store->world);
  obr_free_raptor_world(store->raptor);
  free(store->complaint.items);
}
