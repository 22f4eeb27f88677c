/* From the inputs on a command line to the files of a batch, each with its name and output. */
#pragma once

#include "cli/job.h"

typedef struct {
  char *input, *name, *base;
  char* output; /* NULL when all go to one output */
  size_t size;
} cli_file;

typedef struct {
  OBR_ARRAY(cli_file) files;
  size_t ignored; /* files in folders that are not CAD */
  bool is_many;   /* whether the user asked for a batch, however few files it has */
  bool takes_rdf;
} cli_batch;

/* Returns -1 to go on, else the exit status after a message. Free the batch in any case.
 * RDF files in folders are passed over unless `takes_rdf`. */
int cli_plan_batch(const cli_settings* settings, bool takes_rdf, cli_batch* batch);

void cli_batch_free(cli_batch* batch);
