/* A model as a graph. docs/vocabulary.md describes the result. */
#pragma once

#include "mapping/names.h"

/* Adds the individuals of a model. `names` must outlive the graph. */
void obr_map_topology(obr_graph* graph, const obr_names* names);
void obr_map_geometry(obr_graph* graph, const obr_names* names);

/* Once all individuals are in the graph, puts its header and its declarations in front. */
void obr_map_header(obr_graph* graph, const obr_names* names, obr_tbox tbox);

/* The header's summary of how a graph was written. The caller frees it. */
char* obr_written_with(const char* unit, obr_detail detail, obr_dialect dialect, obr_tbox tbox);

static inline void obr_say_coordinates(obr_statements* out, const double* values, int count) {
  for (int i = 0; i < count; i++) obr_say(out, obr_coordinate_terms[i], obr_double(values[i]));
}

static inline void obr_say_pose(obr_statements* out, const obr_pose* pose) {
  for (int i = 0; i < 16; i++)
    obr_say(out, obr_matrix_term(i / 4, i % 4), obr_double(obr_pose_entry(pose, i)));
}
