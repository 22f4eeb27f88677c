#include "base/memory.h"

#include <stdio.h>

void* obr_require(void* allocated) {
  if (allocated) return allocated;
  fputs("ontobrep: out of memory\n", stderr);
  abort();
}

void* obr_calloc(size_t count, size_t size) {
  return obr_require(calloc(count ? count : 1, size));
}

void* obr_grow(void* items, size_t* capacity, size_t needed, size_t size) {
  size_t grown = *capacity + *capacity / 2 + 8;
  *capacity = grown > needed ? grown : needed;
  return obr_require(reallocarray(items, *capacity, size));
}
