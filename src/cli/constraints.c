#include "assembly/contacts.h"
#include "cli/commands.h"
#include "cli/task.h"

static int find_constraints(cli_job* job) {
  cli_task task;
  if (!cli_open_task(job, &task)) return 0;
  task.assembly.constraints.count = 0;
  obr_find_contacts(&task.assembly, job->settings->tolerance);
  if (!task.assembly.constraints.count)
    obr_warn(&job->report, task.assembly.components.count > 2
                               ? "no two parts touch; --tolerance allows for clearance"
                               : "there is only one part in it");
  if (job->settings->json)
    cli_print_json(job, cli_json_task(&task.assembly));
  else
    cli_write_task(job, &task, NULL);
  return 0;
}

static int run_constraints(cli_settings* settings) {
  return cli_run_job(settings, find_constraints, OBR_FAILED);
}

const cli_command cli_constraints = {
    .name = "constraints",
    .usage = "ASSEMBLY... [-o FILE] [--json]",
    .summary = "Read the mates off an assembled model",
    .details =
        "Writes a task for solve: the parts, a constraint for each contact, and the freedom left.",
    .example = "ontobrep constraints gearbox.step -o gearbox-task.ttl",
    .options = "json output tolerance " CLI_WRITE_OPTIONS " " CLI_READ_OPTIONS,
    .least_inputs = 1,
    .most_inputs = SIZE_MAX,
    .run = run_constraints,
};
