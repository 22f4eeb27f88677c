/* A graph to bytes, in bounded memory. */
#pragma once

#include "base/report.h"
#include "rdf/graph.h"

/* Uses the options' format (not AUTO), gzip and threads. A failure of `write` is not reported. */
bool obr_write_graph(const obr_graph* graph, const obr_write_options* options, obr_write_fn write,
                     void* user, obr_report* report);
