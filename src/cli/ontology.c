#include "mapping/ontology.h"
#include "cli/commands.h"
#include "cli/job.h"
#include "rdf/format.h"
#include "rdf/write.h"

static int print_ontology(cli_job* job) {
  obr_graph graph;
  obr_map_ontology(&graph);
  obr_write_graph(&graph, &job->settings->write, obr_output_write, job->output, &job->report);
  obr_graph_free(&graph);
  return 0;
}

static int run_ontology(cli_settings* settings) {
  obr_settle_format(&settings->write, settings->output);
  return cli_run_job(settings, print_ontology, OBR_FAILED);
}

const cli_command cli_ontology = {
    .name = "ontology",
    .usage = "[-f FORMAT] [-o FILE]",
    .summary = "Print the ontology",
    .details = "It holds OntoBREP's published terms, the paper's spellings, and the ext: terms.",
    .example = "ontobrep ontology -o ontobrep.owl",
    .options = "output format gzip",
    .run = run_ontology,
};
