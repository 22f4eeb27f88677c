#include "cli/commands.h"
#include "cli/job.h"
#include "occt/occt.h"

#include <inttypes.h>

enum { AXIOM_COLUMNS = 7 };

static const char* const axiom_names[AXIOM_COLUMNS] = {"C", "OP", "DP", "I", "CA", "OPA", "DPA"};

static void print_json(cli_job* job, const obr_model* model, const uint64_t* axioms,
                       const obr_box* box) {
  json_t* columns = json_object();
  for (int i = 0; i < AXIOM_COLUMNS; i++)
    json_object_set_new(columns, axiom_names[i], json_integer((json_int_t)axioms[i]));
  json_t* corners = obr_box_is_empty(box) ? NULL
                                          : json_pack("{soso}", "min", cli_json_vector(box->low),
                                                      "max", cli_json_vector(box->high));
  cli_print_json(job, json_pack("{so so so ss so? so? so? so?}", "counts",
                                cli_json_counts(model->census.distinct), "placed",
                                cli_json_counts(model->census.placed), "axioms", columns, "unit",
                                obr_model_unit(model), "volume", json_real(model->census.volume),
                                "area", json_real(model->census.area), "size",
                                cli_json_vector(obr_box_size(box)), "box", corners));
}

static void print_row(cli_job* job, const char* title, const uint64_t* numbers, int count) {
  uint64_t total = 0;
  cli_print(job, "%-8s", title);
  for (int i = 0; i < count; i++) {
    cli_print(job, " %9" PRIu64, numbers[i]);
    total += numbers[i];
  }
  cli_print(job, " %9" PRIu64 "\n", total);
}

static void print_heading(cli_job* job, const char* const* names, int count) {
  cli_print(job, "%-8s", "");
  for (int i = 0; i < count; i++) cli_print(job, " %9s", names[i]);
  cli_print(job, " %9s\n", "Total");
}

static void print_table(cli_job* job, const obr_model* model, const uint64_t* axioms,
                        const obr_box* box) {
  const char* kinds[OBR_SHAPE_KINDS];
  for (int kind = 0; kind < OBR_SHAPE_KINDS; kind++)
    kinds[kind] = obr_terms[obr_shape_types[kind]].name;
  print_heading(job, kinds, OBR_SHAPE_KINDS);
  print_row(job, "Entities", model->census.distinct, OBR_SHAPE_KINDS);
  print_row(job, "Placed", model->census.placed, OBR_SHAPE_KINDS);
  cli_print(job, "\n");
  print_heading(job, axiom_names, AXIOM_COLUMNS);
  print_row(job, "Axioms", axioms, AXIOM_COLUMNS);
  obr_vec size = obr_box_size(box);
  const char* unit = obr_model_unit(model);
  cli_print(job, "\nSize     %.9g x %.9g x %.9g %s\nVolume   %.9g %s^3\nArea     %.9g %s^2\n",
            size.x, size.y, size.z, unit, model->census.volume, unit, model->census.area, unit);
}

static int describe(cli_job* job) {
  obr_model* model = cli_open_model(job, job->settings->inputs.items[0]);
  obr_box box;
  obr_graph graph;
  if (!model || !obr_occt_model_box(&model->brep, &box, &job->report) ||
      !obr_model_graph(model, &job->settings->write, &graph))
    return 0;
  obr_survey s = obr_graph_survey(&graph);
  obr_graph_free(&graph);
  uint64_t axioms[] = {s.classes,          s.object_properties, s.data_properties, s.individuals,
                       s.class_assertions, s.object_assertions, s.data_assertions};
  (job->settings->json ? print_json : print_table)(job, model, axioms, &box);
  return 0;
}

static int run_stats(cli_settings* settings) {
  return cli_run_job(settings, describe, OBR_FAILED);
}

const cli_command cli_stats = {
    .name = "stats",
    .usage = "INPUT [--json]",
    .summary = "Count a model's entities and axioms, and measure it",
    .details =
        "The columns are those of the paper's Table II: classes, object and data properties,\n"
        "individuals, and class, object property and data property assertions.",
    .example = "ontobrep stats part.step --json",
    .options =
        "json output unit flatten detail dialect mesh features symmetry rules " CLI_READ_OPTIONS,
    .least_inputs = 1,
    .most_inputs = 1,
    .run = run_stats,
};
