/* The rows of a SELECT. */
#pragma once

#include "store/sparql_text.h"
#include "store/store.h"

typedef struct {
  obr_strings variables;
  OBR_ARRAY(librdf_node*) cells; /* row by row; NULL is unbound */
} obr_rows;

/* Fills in the cells for the variables, and makes up for what rasqal leaves undone in `plan`. */
void obr_gather_rows(obr_rows* rows, obr_store* store, librdf_query_results* results,
                     const obr_sparql_plan* plan);
void obr_rows_free(obr_rows* rows);

/* The IRI, the label or the lexical form. */
const char* obr_term_text(const raptor_term* term);

/* "" for none. */
const char* obr_term_datatype(const raptor_term* term);
