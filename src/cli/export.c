#include "cli/commands.h"
#include "cli/job.h"
#include "inspect/check.h"
#include "model/copy.h"
#include "model/units.h"
#include "occt/occt.h"
#include "rdf/gzip.h"

#include <string.h>

/* By -f if given, else by the output's ending, else STEP. False for an ending of no CAD format. */
static bool choose_format(const cli_settings* settings, obr_input_kind* format) {
  static const struct {
    const char* name;
    obr_input_kind format;
  } names[] = {{"step", OBR_INPUT_STEP},
               {"stp", OBR_INPUT_STEP},
               {"iges", OBR_INPUT_IGES},
               {"igs", OBR_INPUT_IGES},
               {"brep", OBR_INPUT_BREP}};
  *format = OBR_INPUT_STEP;
  bool found = !settings->format && (!settings->output || !strcmp(settings->output, "-"));
  for (size_t i = 0; i < OBR_LENGTH(names) && !found; i++) {
    char *plain = obr_sprintf(".%s", names[i].name), *packed = obr_sprintf(".%s.gz", names[i].name);
    found = settings->format ? !strcmp(settings->format, names[i].name)
                             : obr_ends_with_any_case(settings->output, plain) ||
                                   obr_ends_with_any_case(settings->output, packed);
    if (found) *format = names[i].format;
    free(plain);
    free(packed);
  }
  return found;
}

static bool is_sound(cli_job* job, const obr_model* model) {
  obr_names* names = obr_names_new(&model->brep, OBR_DETAIL_FULL);
  obr_findings findings = {0};
  obr_check_shapes(names, model->base, job->threads, &findings, &job->report);
  if (findings.count)
    obr_warn(&job->report, "the shape is not sound: %s %s; ontobrep check lists all %zu findings",
             obr_local_name(findings.items[0].iri), findings.items[0].text, findings.count);
  bool sound = !findings.count;
  obr_findings_free(&findings);
  obr_names_free(names);
  return sound;
}

static int export_model(cli_job* job) {
  const cli_settings* settings = job->settings;
  obr_input_kind format;
  choose_format(settings, &format);
  obr_model* model = cli_open_geometry(job, settings->inputs.items[0]);
  if (!model) return 0;
  bool sound = is_sound(job, model);
  char* unit = obr_strdup(obr_model_unit(model));
  double mm = obr_unit_millimetres(unit);
  obr_text bytes = {0};
  /* The kernel works in millimetres, and a BREP file has no unit but that. */
  if (obr_brep_rewrite(&model->brep, "mm", false, obr_occt_approximate, &job->report) &&
      obr_occt_export(&model->brep, format, unit, &bytes, &job->report)) {
    if (sound && format != OBR_INPUT_BREP)
      obr_check_exported(&bytes, model->census.volume * mm * mm * mm, model->census.area * mm * mm,
                         job->threads, &job->report);
    obr_gzip* gzip = settings->output && obr_ends_with_any_case(settings->output, ".gz")
                         ? obr_gzip_start(obr_output_write, job->output)
                         : NULL;
    if (gzip)
      obr_gzip_end(gzip, obr_gzip_write(gzip, bytes.items, bytes.count));
    else
      obr_output_write(job->output, bytes.items, bytes.count);
  }
  free(bytes.items);
  free(unit);
  return 0;
}

static int run_export(cli_settings* settings) {
  obr_input_kind format;
  if (!choose_format(settings, &format))
    return CLI_MISUSE("%s does not end in .step, .igs or .brep; name the format with -f",
                      settings->output);
  if (format == OBR_INPUT_BREP && settings->open.unit)
    return CLI_MISUSE("a BREP file is always in millimetres; leave out --unit");
  return cli_run_job(settings, export_model, OBR_FAILED);
}

const cli_command cli_export = {
    .name = "export",
    .usage = "INPUT [-o FILE]",
    .summary = "Write a model as STEP, IGES or BREP",
    .details =
        "The shapes are rebuilt from the statements alone, so edits to the RDF show in the result.",
    .example = "ontobrep export part.ttl -o part.step",
    .options = "output format unit flatten " CLI_READ_OPTIONS,
    .formats = "step, iges, brep",
    .least_inputs = 1,
    .most_inputs = 1,
    .run = run_export,
};
