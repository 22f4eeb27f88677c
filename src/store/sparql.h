/* SPARQL through rasqal, refusing by name what it would ignore, get wrong or fetch. */
#pragma once

#include "store/store.h"

typedef struct {
  librdf_query* query;
  librdf_query_results* results;
  bool has_empty_row; /* if rasqal gives no row, there is one all the same */
  obr_strings zeros;  /* and these variables are 0 in it */
} obr_answer;

/* Whether rasqal can answer `text`, which is told without any data. */
bool obr_sparql_check(const char* text, obr_report* report);

/* Our prefixes are predefined, and ":" as `base` unless that is NULL. Free the answer in any case. */
bool obr_sparql_run(obr_store* store, const char* text, const char* base, obr_answer* answer, obr_report* report);
void obr_answer_free(obr_answer* answer);
