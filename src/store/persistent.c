#include "store/persistent.h"

#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* In the machine's byte order, followed by the node table's ends, the three orders of statements,
 * the node table's hash slots, the models, and the node table's bytes. */
typedef struct {
  char magic[16];
  uint64_t version, nodes, quads, slots, models, bytes;
} file_header;

static const file_header current = {.magic = "ontobrep store", .version = 1};

static char* index_path(const char* folder) {
  return obr_sprintf("%s/models.index", folder);
}

static void* take(char** at, size_t count, size_t size) {
  *at += count * size;
  return *at - count * size;
}

static bool lay_out(obr_persistent* store) {
  char* at = store->mapping;
  const file_header* header = take(&at, 1, sizeof *header);
  if (store->mapped_size < sizeof *header ||
      memcmp(header, &current, offsetof(file_header, nodes)) != 0)
    return false;
  if (store->mapped_size != sizeof *header + header->nodes * sizeof(size_t) +
                                3 * header->quads * sizeof(obr_quad) +
                                (header->slots + header->models) * sizeof(obr_id) + header->bytes)
    return false;
  obr_interner* nodes = &store->nodes.nodes;
  nodes->ends.items = take(&at, nodes->ends.count = header->nodes, sizeof(size_t));
  for (int k = 0; k < 3; k++)
    store->orders[k] = take(&at, store->count = header->quads, sizeof(obr_quad));
  nodes->slots = take(&at, nodes->slot_count = header->slots, sizeof(obr_id));
  store->models.items = take(&at, store->models.count = header->models, sizeof(obr_id));
  nodes->bytes.items = at;
  return true;
}

bool obr_persistent_open(obr_persistent* store, const char* folder, obr_report* report) {
  *store = (obr_persistent){0};
  char* path = index_path(folder);
  int descriptor = open(path, O_RDONLY | O_CLOEXEC);
  free(path);
  if (descriptor < 0 && errno == ENOENT)
    return OBR_FAIL(report, "%s is not a store; load some inputs into it first", folder);
  if (descriptor < 0)
    return OBR_FAIL(report, "cannot open the store %s: %s", folder, strerror(errno));
  struct stat status;
  void* mapping = fstat(descriptor, &status)
                      ? MAP_FAILED
                      : mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, descriptor, 0);
  close(descriptor);
  if (mapping != MAP_FAILED)
    *store = (obr_persistent){.mapping = mapping, .mapped_size = (size_t)status.st_size};
  return (store->mapping && lay_out(store)) ||
         OBR_FAIL(report,
                  "the store %s is damaged or from a later release; load its inputs into a new one",
                  folder);
}

void obr_persistent_close(obr_persistent* store) {
  if (store->mapping) munmap(store->mapping, store->mapped_size);
  *store = (obr_persistent){0};
}

static bool keep_other_models(const char* folder, obr_quads* quads, obr_report* report) {
  obr_persistent old;
  bool opened = obr_persistent_open(&old, folder, report);
  obr_id* known = OBR_NEW(obr_id, obr_node_count(&old.nodes) + 1);
  bool* stays = OBR_NEW(bool, obr_node_count(&old.nodes) + 1);
  OBR_EACH(model, old.models) {
    obr_id adopted = obr_quads_adopt(quads, &old.nodes, *model, known);
    stays[*model] = !obr_ids_contain(&quads->models, adopted);
    if (stays[*model]) OBR_PUSH(quads->models, adopted);
  }
  for (size_t i = 0; i < old.count; i++) {
    obr_quad quad = old.orders[0][i];
    if (!stays[quad.at[3]]) continue;
    for (int k = 0; k < 4; k++) quad.at[k] = obr_quads_adopt(quads, &old.nodes, quad.at[k], known);
    OBR_PUSH(quads->quads, quad);
  }
  free(stays);
  free(known);
  obr_persistent_close(&old);
  return opened;
}

static int compare_quads(const void* left, const void* right) {
  const obr_id *a = left, *b = right;
  int k = 0;
  while (k < 3 && a[k] == b[k]) k++;
  return OBR_COMPARE(a[k], b[k]);
}

static bool write_index(const char* path, obr_quads* quads, obr_report* report) {
  obr_output output;
  if (!obr_output_open(&output, path, report)) return false;
  const obr_interner* nodes = &quads->nodes.nodes;
  file_header header = current;
  header.nodes = nodes->ends.count;
  header.quads = quads->quads.count;
  header.slots = nodes->slot_count;
  header.models = quads->models.count;
  header.bytes = nodes->bytes.count;
  obr_output_write(&output, &header, sizeof header);
  obr_output_write(&output, nodes->ends.items, header.nodes * sizeof(size_t));
  for (int k = 0; k < 3; k++) {
    OBR_SORT(quads->quads, compare_quads);
    obr_output_write(&output, quads->quads.items, header.quads * sizeof(obr_quad));
    OBR_EACH(quad, quads->quads)
      *quad = (obr_quad){{quad->at[1], quad->at[2], quad->at[0], quad->at[3]}};
  }
  obr_output_write(&output, nodes->slots, header.slots * sizeof(obr_id));
  obr_output_write(&output, quads->models.items, header.models * sizeof(obr_id));
  obr_output_write(&output, nodes->bytes.items, header.bytes);
  return obr_output_commit(&output, report);
}

bool obr_persistent_load(const char* folder, obr_quads* quads, obr_report* report) {
  char* path = index_path(folder);
  bool done = obr_make_parents(path, report);
  /* Loads take turns; readers keep the file that they mapped. */
  int lock = done ? open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
  if (done && (lock < 0 || flock(lock, LOCK_EX)))
    done = OBR_FAIL(report, "cannot lock the store %s: %s", folder, strerror(errno));
  done = done && (access(path, F_OK) || keep_other_models(folder, quads, report)) &&
         write_index(path, quads, report);
  if (lock >= 0) close(lock);
  free(path);
  return done;
}
