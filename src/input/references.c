#include "input/references.h"

#include "base/interner.h"
#include "base/output.h"

#include <dirent.h>
#include <string.h>
#include <sys/stat.h>
#include <xxhash.h>

/* Files written on Windows name their neighbours in any case. The first match in byte order wins.
 */
static char* find_any_case(const char* folder, const char* name) {
  DIR* listing = opendir(folder);
  char* match = NULL;
  for (const struct dirent* entry; listing && (entry = readdir(listing));) {
    if (strlen(entry->d_name) != strlen(name) || !obr_ends_with_any_case(entry->d_name, name))
      continue;
    if (match && strcmp(match, entry->d_name) < 0) continue;
    free(match);
    match = obr_strdup(entry->d_name);
  }
  if (listing) closedir(listing);
  return match;
}

static char* real_file(const char* folder, const char* name) {
  char* joined = name[0] == '/' ? obr_strdup(name) : obr_sprintf("%s/%s", folder, name);
  char* real = realpath(joined, NULL);
  free(joined);
  struct stat status;
  if (real && !stat(real, &status) && S_ISREG(status.st_mode)) return real;
  free(real);
  return NULL;
}

static bool is_under(const char* path, const char* root) {
  char* real_root = realpath(root, NULL);
  bool under = real_root && obr_starts_with(path, real_root) &&
               (!real_root[1] || path[strlen(real_root)] == '/');
  free(real_root);
  return under;
}

char* obr_resolve_reference(const char* referrer, const char* name, const char* root,
                            const char** why) {
  *why = "cannot be looked for from standard input";
  if (!strcmp(referrer, "-")) return NULL;
  char *folder = obr_folder_of(referrer), *relative = obr_strdup(name);
  for (char* at = relative; (at = strchr(at, '\\'));) *at = '/';
  char* found = real_file(folder, relative);
  /* A path on the author's machine means the file of that name here. */
  const char* slash = strrchr(relative, '/');
  if (!found && (!slash || relative[0] == '/' || strchr(relative, ':'))) {
    char* neighbour = find_any_case(folder, slash ? slash + 1 : relative);
    if (neighbour) found = real_file(folder, neighbour);
    free(neighbour);
  }
  *why = "is missing";
  if (found && !is_under(found, root)) {
    *why = "is outside the input's folder (--reference-root widens the search)";
    free(found);
    found = NULL;
  }
  free(folder);
  free(relative);
  return found;
}

static void add_hash(obr_text* hashes, const char* bytes, size_t size) {
  XXH128_hash_t hash = XXH3_128bits(bytes, size);
  obr_text_printf(hashes, "%016llx%016llx", (unsigned long long)hash.high64,
                  (unsigned long long)hash.low64);
}

static void add_file(const obr_input* input, const char* path, const char* root,
                     obr_interner* files, obr_text* hashes) {
  add_hash(hashes, input->bytes.items, input->bytes.count);
  if (input->kind == OBR_INPUT_IGES && input->codepage.name)
    obr_text_puts(hashes, input->codepage.name);
  OBR_EACH(name, input->documents) {
    const char* why = NULL;
    char* found = obr_resolve_reference(path, *name, root, &why);
    obr_text_printf(hashes, ",%u", found ? obr_intern_string(files, found) : 0);
    free(found);
  }
}

char* obr_input_digest(const obr_input* input, const char* path, const char* root,
                       const char* encoding, const char* salt) {
  obr_text hashes = {0}, digest = {0};
  obr_interner files = {0};
  obr_text_puts(&hashes, salt);
  add_file(input, path, root, &files, &hashes);
  for (obr_id next = 1; next <= obr_interner_count(&files); next++) {
    char* file = obr_strdup(obr_interned(&files, next));
    obr_input referenced;
    obr_report unheard = {0};
    if (obr_input_load(&referenced, file, encoding, &unheard))
      add_file(&referenced, file, root, &files, &hashes);
    obr_input_free(&referenced);
    obr_report_free(&unheard);
    free(file);
  }
  add_hash(&digest, hashes.items, hashes.count);
  obr_interner_free(&files);
  free(hashes.items);
  return digest.items;
}
