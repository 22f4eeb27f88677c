#include "base/interner.h"

#include <string.h>
#include <xxhash.h>

static size_t start_of(const obr_interner* interner, obr_id id) {
  return id > 1 ? interner->ends.items[id - 2] + 1 : 0;
}

static size_t size_of(const obr_interner* interner, obr_id id) {
  return interner->ends.items[id - 1] - start_of(interner, id);
}

static obr_id* slot_for(const obr_interner* interner, const void* key, size_t size) {
  size_t mask = interner->slot_count - 1;
  for (size_t at = XXH3_64bits(key, size) & mask;; at = (at + 1) & mask) {
    obr_id id = interner->slots[at];
    if (!id || (size_of(interner, id) == size && !memcmp(obr_interned(interner, id), key, size)))
      return &interner->slots[at];
  }
}

static void double_slots(obr_interner* interner) {
  free(interner->slots);
  interner->slot_count = interner->slot_count ? 2 * interner->slot_count : 64;
  interner->slots = OBR_NEW(obr_id, interner->slot_count);
  for (obr_id id = 1; id <= interner->ends.count; id++)
    *slot_for(interner, obr_interned(interner, id), size_of(interner, id)) = id;
}

obr_id obr_intern(obr_interner* interner, const void* key, size_t size) {
  if (2 * interner->ends.count >= interner->slot_count) double_slots(interner);
  obr_id* slot = slot_for(interner, key, size);
  if (!*slot) {
    obr_text_add(&interner->bytes, key, size);
    OBR_PUSH(interner->ends, interner->bytes.count);
    obr_text_putc(&interner->bytes, '\0');
    *slot = (obr_id)interner->ends.count;
  }
  return *slot;
}

obr_id obr_intern_string(obr_interner* interner, const char* string) {
  return obr_intern(interner, string, strlen(string));
}

obr_id obr_interner_find(const obr_interner* interner, const void* key, size_t size) {
  return interner->slot_count ? *slot_for(interner, key, size) : 0;
}

const char* obr_interned(const obr_interner* interner, obr_id id) {
  return id ? interner->bytes.items + start_of(interner, id) : "";
}

void obr_interner_free(obr_interner* interner) {
  free(interner->bytes.items);
  free(interner->ends.items);
  free(interner->slots);
  *interner = (obr_interner){0};
}
