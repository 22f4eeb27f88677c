/* The running workers, each bounded in time and memory. */
#pragma once

#include "cli/job.h"

#include <signal.h>
#include <sys/types.h>

typedef struct {
  cli_job* job;
  pid_t process;
  int pipe; /* -1 if the worker never started */
  double started;
  obr_text received;
} cli_worker;

typedef struct {
  const cli_settings* settings;
  OBR_ARRAY(cli_worker) workers;
  sigset_t outer_mask;
} cli_pool;

/* From here to cli_pool_free, an interruption is put off until the pool waits. It then kills the
 * workers, discards their outputs, and ends the program by the same signal. */
void cli_pool_init(cli_pool* pool, const cli_settings* settings);
void cli_pool_free(cli_pool* pool);

void cli_pool_start(cli_pool* pool, cli_job* job);

/* Waits for any job to end, fills in its results and returns it. Some job must be running. */
cli_job* cli_pool_wait(cli_pool* pool);
