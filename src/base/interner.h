/* Gives equal byte strings one number, counted from 1 in order of first sight. */
#pragma once

#include "base/text.h"

OBR_BEGIN_C

/* Zeroed is empty. */
typedef struct {
  obr_text bytes;
  OBR_ARRAY(size_t) ends;
  obr_id* slots;
  size_t slot_count;
} obr_interner;

obr_id obr_intern(obr_interner* interner, const void* key, size_t size);
obr_id obr_intern_string(obr_interner* interner, const char* string);

/* 0 when the key was never added. */
obr_id obr_interner_find(const obr_interner* interner, const void* key, size_t size);

/* The key with a NUL after it, unaligned, and valid until the next addition. "" for 0. */
const char* obr_interned(const obr_interner* interner, obr_id id);

static inline size_t obr_interner_count(const obr_interner* interner) {
  return interner->ends.count;
}

void obr_interner_free(obr_interner* interner);

OBR_END_C
