/* Opening a model, and what can be asked of it. */
#include "api/cad_files.h"
#include "api/model.h"
#include "base/number.h"
#include "base/output.h"
#include "base/parallel.h"
#include "input/references.h"
#include "model/copy.h"
#include "model/units.h"
#include "occt/occt.h"

#include <string.h>

const char* obr_version(void) {
  return OBR_VERSION;
}

bool obr_check_open_options(const obr_open_options* options, obr_report* report) {
  if (options->unit && !obr_unit_symbol(options->unit))
    return OBR_FAIL(report, "unknown unit '%s'; choose from " OBR_UNIT_NAMES, options->unit);
  if (options->encoding && !obr_encoding_is_known(options->encoding))
    return OBR_FAIL(report, "unknown encoding '%s'; iconv -l lists the names", options->encoding);
  if (!(options->mesh_deflection >= 0) || isinf(options->mesh_deflection))
    return OBR_FAIL(report, "the mesh deflection must be a length above 0");
  return true;
}

char* obr_base_for_path(const char* path) {
  const char* slash = strrchr(path, '/');
  char* name = obr_strip_endings(!strcmp(path, "-") ? "stdin" : slash ? slash + 1 : path);
  char* base = obr_default_base(name);
  free(name);
  return base;
}

static char* reference_root(const char* path, const obr_open_options* options) {
  return options->reference_root ? obr_strdup(options->reference_root) : obr_folder_of(path);
}

/* Covers the options that change the shapes. Those of the writing are in the header as they are. */
static char* digest_of(const obr_input* input, const char* path, const obr_open_options* options) {
  obr_number deflection = obr_number_plain(options->mesh_deflection);
  char* salt =
      obr_sprintf("flatten=%d sew=%d mesh=%s", options->flatten, !options->no_sew, deflection.text);
  char* root = reference_root(path, options);
  char* digest = obr_input_digest(input, path, root, options->encoding, salt);
  free(root);
  free(salt);
  return digest;
}

char* obr_source_digest(const char* path, const obr_open_options* options) {
  obr_input input;
  obr_report unheard = {0};
  bool is_cad =
      obr_input_load(&input, path, options->encoding, &unheard) && input.kind != OBR_INPUT_RDF;
  char* digest = is_cad ? digest_of(&input, path, options) : NULL;
  obr_input_free(&input);
  obr_report_free(&unheard);
  return digest;
}

static bool read_cad(obr_model* model, obr_input* input, const char* path,
                     obr_open_options options) {
  char *digest = digest_of(input, path, &options), *root = reference_root(path, &options);
  options.reference_root = root;
  bool done = obr_read_cad(&model->brep, input, path, &options, &model->report);
  /* Without a digest, an incomplete output is never taken for up to date. */
  if (!obr_report_has(&model->report, OBR_LOSS))
    model->brep.about[OBR_ABOUT_SOURCE_DIGEST] = obr_brep_add_text(&model->brep, digest);
  free(digest);
  free(root);
  return done;
}

/* The kernel's tolerances suit millimetres, so meshing comes before any change of unit. */
static bool reshape(obr_model* model, const obr_open_options* options) {
  obr_brep* brep = &model->brep;
  obr_report* report = &model->report;
  const char* unit = obr_unit_symbol(options->unit ? options->unit : obr_model_unit(model));
  if (options->mesh_deflection > 0 &&
      !(obr_brep_rewrite(brep, "mm", false, obr_occt_approximate, report) &&
        obr_occt_mesh(brep, options->mesh_deflection * obr_unit_millimetres(unit), options->threads,
                      report)))
    return false;
  if (!obr_brep_rewrite(brep, unit, options->flatten, obr_occt_approximate, report)) return false;
  obr_report_lap(report, OBR_PHASE_MAP);
  bool measured = obr_occt_measure(brep, options->threads, report);
  obr_report_lap(report, OBR_PHASE_MEASURE);
  return measured;
}

static bool load(obr_model* model, const char* path, const obr_open_options* options) {
  obr_input input;
  bool done =
      obr_input_load(&input, path, options->encoding, &model->report) &&
      (input.kind != OBR_INPUT_RDF || OBR_FAIL(&model->report, "this is RDF, not a CAD model")) &&
      read_cad(model, &input, path, *options);
  obr_input_free(&input);
  return done && reshape(model, options);
}

obr_status obr_model_open(const char* path, const obr_open_options* given, obr_model** opened) {
  obr_open_options options = given ? *given : (obr_open_options){0};
  if (!options.threads) options.threads = obr_core_count();
  obr_model* model = *opened = OBR_NEW(obr_model, 1);
  obr_brep_init(&model->brep);
  model->base = obr_base_for_path(path);
  if (!obr_check_open_options(&options, &model->report)) return OBR_BAD_OPTION;
  obr_report_lap(&model->report, OBR_PHASE_PARSE);
  if (!load(model, path, &options)) model->brep.root = 0;
  model->census = obr_brep_census(&model->brep);
  return obr_status_of(&model->report);
}

void obr_model_free(obr_model* model) {
  if (!model) return;
  obr_brep_free(&model->brep);
  obr_report_free(&model->report);
  free(model->base);
  free(model);
}

uint64_t obr_model_count(const obr_model* model, obr_shape_kind kind) {
  return kind < OBR_SHAPE_KINDS ? model->census.distinct[kind] : 0;
}

uint64_t obr_model_placed_count(const obr_model* model, obr_shape_kind kind) {
  return kind < OBR_SHAPE_KINDS ? model->census.placed[kind] : 0;
}

size_t obr_model_diagnostic_count(const obr_model* model) {
  return model->report.messages.count;
}

const char* obr_model_diagnostic(const obr_model* model, size_t index, obr_severity* severity) {
  if (index >= model->report.messages.count) return NULL;
  if (severity) *severity = model->report.messages.items[index].severity;
  return model->report.messages.items[index].text;
}
