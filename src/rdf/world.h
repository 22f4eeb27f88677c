/* raptor's state, set up to stay offline and silent. One thread uses a world at a time. */
#pragma once

#include "rdf/graph.h"

#include <raptor2.h>

/* Makes raptor terms from nodes, keeping those of the vocabulary. */
typedef struct {
  raptor_world* world;
  const char* base;
  raptor_term* terms[OBR_TERMS];
  obr_text scratch;
} obr_term_maker;

raptor_world* obr_new_raptor_world(void);
void obr_free_raptor_world(raptor_world* world);

/* The caller frees the result. */
raptor_term* obr_make_term(obr_term_maker* maker, const obr_node* node);

/* The maker keeps the result. */
raptor_term* obr_vocabulary_term(obr_term_maker* maker, obr_term term);

/* Calls `take` with each statement as raptor's, until it returns false. */
bool obr_each_raptor_statement(obr_term_maker* maker, const obr_statements* statements,
                               raptor_term* graph,
                               bool (*take)(void* context, raptor_statement* statement),
                               void* context);

/* Leaves the world alone. */
void obr_term_maker_free(obr_term_maker* maker);
