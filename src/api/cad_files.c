#include "api/cad_files.h"

#include "base/bounds.h"
#include "input/references.h"
#include "occt/occt.h"

typedef struct {
  bool is_open;
  obr_id root;
} file_state;

typedef struct {
  obr_brep* brep;
  const obr_open_options* options;
  obr_report* report;
  obr_interner paths;
  OBR_ARRAY(file_state) files; /* by path number, from 0 */
  int depth;
  bool is_broken; /* beyond the loss of one file */
} assembly;

typedef struct {
  assembly* whole;
  const char* path;
} referrer;

static bool read_reference(void* context, const char* name, obr_id* root);

static bool read_file(assembly* a, obr_input* input, const char* path, obr_id* root) {
  referrer self = {a, path};
  obr_occt_read_options options = {a->options->threads, !a->options->no_sew, read_reference, &self};
  return obr_occt_read(input, &options, a->brep, root, a->report);
}

static size_t file_index(assembly* a, const char* real_path) {
  size_t index = obr_intern_string(&a->paths, real_path) - 1;
  if (index == a->files.count) OBR_PUSH(a->files, (file_state){0});
  return index;
}

/* A referenced file that cannot be read costs its own geometry, not the whole assembly. */
static void read_referenced(assembly* a, const char* path, const char* name, obr_id* root) {
  const char* outer = a->report->about;
  size_t first_message = a->report->messages.count;
  a->report->about = name;
  a->depth++;
  obr_input input;
  bool done = obr_input_load(&input, path, a->options->encoding, a->report) &&
              (input.kind != OBR_INPUT_RDF ||
               OBR_FAIL(a->report, "a referenced file must be CAD, not RDF")) &&
              read_file(a, &input, path, root);
  obr_input_free(&input);
  a->depth--;
  a->report->about = outer;
  if (!done && !a->is_broken) obr_report_regrade(a->report, first_message, OBR_ERROR, OBR_LOSS);
}

static bool read_reference(void* context, const char* name, obr_id* root) {
  const referrer* from = context;
  assembly* a = from->whole;
  const char* why = NULL;
  char* path = obr_resolve_reference(from->path, name, a->options->reference_root, &why);
  *root = 0;
  if (!path) {
    obr_lose(
        a->report,
        "the referenced file %s %s, so its geometry is left out; put it beside the assembly's file",
        name, why);
    return true;
  }
  size_t known = a->files.count, index = file_index(a, path);
  if (a->files.items[index].is_open) {
    a->is_broken = !OBR_FAIL(
        a->report, "its references form a cycle through %s; export the assembly again", name);
  } else if (a->depth == OBR_MAX_DEPTH) {
    a->is_broken = !OBR_FAIL(
        a->report, "its references are nested deeper than the limit of %d files", OBR_MAX_DEPTH);
  } else if (index == known) {
    a->files.items[index].is_open = true;
    read_referenced(a, path, name, root);
    a->files.items[index] = (file_state){false, *root};
  }
  *root = a->files.items[index].root;
  free(path);
  return !a->is_broken;
}

bool obr_read_cad(obr_brep* brep, obr_input* input, const char* path,
                  const obr_open_options* options, obr_report* report) {
  assembly a = {.brep = brep, .options = options, .report = report};
  char* real_path = realpath(path, NULL);
  size_t self = file_index(&a, real_path ? real_path : path);
  a.files.items[self].is_open = true;
  free(real_path);
  brep->about[OBR_ABOUT_UNIT] = obr_brep_add_text(brep, "mm");
  bool done = read_file(&a, input, path, &brep->root);
  obr_interner_free(&a.paths);
  free(a.files.items);
  return done;
}
