/* Rows of text, printed in aligned columns. */
#pragma once

#include "cli/job.h"

typedef struct {
  size_t columns;
  obr_strings cells; /* row by row, the headings first */
} cli_table;

void cli_table_add(cli_table* table, const char* format, ...) OBR_PRINTF(2);

/* Prints the table and frees its cells. */
void cli_table_print(cli_table* table, cli_job* job);
