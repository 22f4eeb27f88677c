/* What the commands that work on several parts share: loading them as one task, and printing it. */
#pragma once

#include "assembly/freedom.h"
#include "cli/job.h"

typedef struct {
  obr_model* model; /* the parts joined; its shapes keep the IRIs of their own files */
  obr_assembly assembly;

} cli_task;

/* Takes models, and RDF that states constraints with or without a model. */
bool cli_open_task(cli_job* job, cli_task* task);

/* `assignments` is NULL, or has the assignment of each configuration. */
void cli_write_task(cli_job* job, cli_task* task, const obr_ids* assignments);

json_t* cli_json_pose(const obr_pose* pose);
json_t* cli_json_constraint_ids(const obr_ids* ids);
json_t* cli_json_constraint(const obr_assembly* assembly, obr_id constraint);

/* The parts with their poses and freedom, the constraints, and the freedom of each pair. */
json_t* cli_json_task(const obr_assembly* assembly);
