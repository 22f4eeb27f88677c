/* Reading and mending the text of a SPARQL query, before rasqal sees it. */
#pragma once

#include "base/text.h"

/* The length of the comment, string, IRI, word or single character at `text`; 0 at its end. */
size_t obr_sparql_token(const char* text);

/* The token after that at `at`, past blanks and comments. */
const char* obr_sparql_next(const char* at);

/* Whether the token at `text` is `keyword`, in any case. */
bool obr_sparql_is(const char* text, const char* keyword);

/* rasqal evaluates whatever follows a grouping with the previous group's values, so grouped rows
 * are sorted here; and it gives no row for a total over nothing. */
typedef struct {
  char* text; /* for rasqal: with our prefixes, and the same line numbers */
  const char*
      unsupported;      /* a construct that rasqal would ignore, get wrong or fetch for, or NULL */
  obr_strings order;    /* variables to sort by, each after '+' or '-' */
  size_t offset, limit; /* apply if there is an order */
  bool is_one_total;
  obr_strings zeros; /* the variables that are 0 in a total over nothing */
} obr_sparql_plan;

/* ":" stands for `base`, unless that is NULL. */
obr_sparql_plan obr_plan_sparql(const char* text, const char* base);
void obr_sparql_plan_free(obr_sparql_plan* plan);

/* Only to be asked of a query that did not parse. */
bool obr_sparql_has_path(const char* text);
