/* Finds poses that meet an assembly's constraints. */
#pragma once

#include "assembly/freedom.h"

typedef struct {
  bool is_solved;
  obr_ids redundant;    /* constraints that the earlier ones imply */
  obr_ids conflicting;  /* some that cannot all hold, though any fewer of them can */
  obr_reals violations; /* by constraint */
  double residual;      /* the largest violation of a constraint that must hold */
  double fit;           /* the root mean square of those of observations */
} obr_solution;

/* On success, moves the components to the valid poses near to where they were. */
obr_solution obr_solve(obr_assembly* assembly, double tolerance);
void obr_solution_free(obr_solution* solution);
