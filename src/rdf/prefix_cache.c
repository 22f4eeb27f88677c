/* For every term that it writes, raptor walks 1,024 hash buckets to find one of our few prefixes,
 * which is a third of its time. It has no hook, so that search is wrapped at link time. The shared
 * library hides the wrapper. Wherever it is not bound, raptor writes the same bytes. */
#include "rdf/prefix_cache.h"

#include "base/memory.h"
#include "base/text.h"

#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

static _Thread_local obr_prefix_cache* current;
static raptor_qname* (*stock_search)(raptor_namespace_stack*, raptor_uri*, int);

static void find_stock_search(void) {
  *(void**)&stock_search = obr_require(dlsym(RTLD_NEXT, "raptor_new_qname_from_namespace_uri"));
}

void obr_use_prefix_cache(obr_prefix_cache* cache) {
  current = cache;
}

static bool is_plain_name(const char* name) {
  if (!obr_is_letter(*name)) return false;
  while (obr_is_letter(*name) || obr_is_digit(*name)) name++;
  return !*name;
}

static raptor_qname* from_cache(const obr_prefix_cache* cache, raptor_uri* uri) {
  size_t size = 0, head_size = 0;
  const unsigned char* text = raptor_uri_as_counted_string(uri, &size);
  for (size_t i = 0; i < cache->count; i++) {
    const unsigned char* head =
        raptor_uri_as_counted_string(raptor_namespace_get_uri(cache->found[i]), &head_size);
    if (head_size < size && !memcmp(text, head, head_size) &&
        is_plain_name((const char*)text + head_size))
      return raptor_new_qname_from_namespace_local_name(cache->world, cache->found[i],
                                                        text + head_size, NULL);
  }
  return NULL;
}

static void remember(obr_prefix_cache* cache, const raptor_namespace* found) {
  for (size_t i = 0; i < cache->count; i++)
    if (cache->found[i] == found) return;
  if (cache->count < OBR_LENGTH(cache->found))
    cache->found[cache->count++] = (raptor_namespace*)found;
}

__attribute__((visibility("default"))) raptor_qname*
raptor_new_qname_from_namespace_uri(raptor_namespace_stack* nstack, raptor_uri* uri,
                                    int xml_version) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  raptor_qname* name = current && uri ? from_cache(current, uri) : NULL;
  if (name) return name;
  pthread_once(&once, find_stock_search);
  name = stock_search(nstack, uri, xml_version);
  if (name && current) remember(current, raptor_qname_get_namespace(name));
  return name;
}
