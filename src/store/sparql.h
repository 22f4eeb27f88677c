/* SPARQL through rasqal, refusing by name what it would ignore, get wrong or fetch. */
#pragma once

#include "store/rows.h"

typedef struct {
  librdf_query* query;
  librdf_query_results* results;
  obr_rows rows; /* of a SELECT, whose results have then been read */
} obr_answer;

/* Whether rasqal can answer `text`, which is told without any data. */
bool obr_sparql_check(const char* text, obr_report* report);

/* Our prefixes are predefined, and ":" as `base` unless that is NULL. Free the answer in any case.
 */
bool obr_sparql_run(obr_store* store, const char* text, const char* base, obr_answer* answer,
                    obr_report* report);
void obr_answer_free(obr_answer* answer);
