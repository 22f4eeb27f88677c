/* Allocation that never returns NULL, and growable arrays. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#ifdef __cplusplus
#define OBR_BEGIN_C extern "C" {
#define OBR_END_C }
#else
#define OBR_BEGIN_C
#define OBR_END_C
#endif

#define OBR_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#define OBR_NOT_NULL __attribute__((returns_nonnull))
#define OBR_LENGTH(array) (sizeof(array) / sizeof((array)[0]))

OBR_BEGIN_C

/* Aborts if `allocated`, the result of a library's constructor, is NULL. */
OBR_NOT_NULL void* obr_require(void* allocated);
OBR_NOT_NULL void* obr_calloc(size_t count, size_t size);
OBR_NOT_NULL void* obr_grow(void* items, size_t* capacity, size_t needed, size_t size);

OBR_END_C

#define OBR_NEW(type, count) ((type*)obr_calloc(count, sizeof(type)))

/* Zeroed is empty; free(array.items) releases it. */
#define OBR_ARRAY(type)                                                                            \
  struct {                                                                                         \
    type* items;                                                                                   \
    size_t count, capacity;                                                                        \
  }

#define OBR_RESERVE(array, needed)                                                                 \
  do {                                                                                             \
    if (!(array).items || (needed) > (array).capacity)                                             \
      (array).items = (__typeof__((array).items))obr_grow(                                         \
          (array).items, &(array).capacity, needed, sizeof(__typeof__(*(array).items)));           \
  } while (0)

/* The value is taken before the array moves, so it may come from the array itself. */
#define OBR_PUSH(array, ...)                                                                       \
  do {                                                                                             \
    __typeof__(*(array).items) pushed_ = (__VA_ARGS__);                                            \
    OBR_RESERVE(array, (array).count + 1);                                                         \
    (array).items[(array).count++] = pushed_;                                                      \
  } while (0)

/* Visits each element through the pointer `item`. The array must not grow meanwhile. */
#define OBR_EACH(item, array)                                                                      \
  for (__typeof__(&*(array).items) item = (array).items;                                           \
       (item) && (item) < (array).items + (array).count; (item)++)

#define OBR_SORT(array, compare)                                                                   \
  do {                                                                                             \
    if ((array).count > 1)                                                                         \
      qsort((array).items, (array).count, sizeof(__typeof__(*(array).items)), compare);            \
  } while (0)

#define OBR_COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* An index into one of the project's arrays, where 0 stands for none. */
typedef uint32_t obr_id;
typedef OBR_ARRAY(obr_id) obr_ids;
typedef OBR_ARRAY(double) obr_reals;

static inline int obr_compare_ids(const void* a, const void* b) {
  return OBR_COMPARE(*(const obr_id*)a, *(const obr_id*)b);
}

static inline bool obr_ids_contain(const obr_ids* ids, obr_id id) {
  for (size_t i = 0; i < ids->count; i++)
    if (ids->items[i] == id) return true;
  return false;
}
