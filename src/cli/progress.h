/* What a batch tells its user: a progress bar, a summary, and a line of JSON for each file. */
#pragma once

#include "cli/batch.h"

typedef enum { CLI_CONVERTED, CLI_PARTIAL, CLI_SKIPPED, CLI_FAILED, CLI_OUTCOMES } cli_outcome;

typedef struct {
  size_t total, done, outcomes[CLI_OUTCOMES];
  double started;
  bool shows_bar;
} cli_progress;

void cli_progress_draw(const cli_progress* progress);
void cli_progress_erase(const cli_progress* progress);
void cli_progress_summarise(const cli_progress* progress, const cli_batch* batch);

/* The caller frees the line. */
char* cli_report_line(const cli_file* file, const cli_job* job, cli_outcome outcome);
