/* Reading and mending the text of a SPARQL query, before rasqal sees it. */
#pragma once

#include "base/text.h"

/* The length of the comment, string, IRI, word or single character at `text`; 0 at its end. */
size_t obr_sparql_token(const char* text);

/* The token after that at `at`, past blanks and comments. */
const char* obr_sparql_next(const char* at);

/* Whether the token at `text` is `keyword`, in any case. */
bool obr_sparql_is(const char* text, const char* keyword);

/* Declares our prefixes, and ":" as `base` unless that is NULL, and wraps a grouped query so that
 * rasqal does sort it. Line numbers stay. The caller frees the result. */
char* obr_sparql_prepare(const char* text, const char* base);

/* Names the first construct that rasqal would ignore, get wrong or fetch for, or gives NULL. */
const char* obr_sparql_unsupported(const char* text);

/* Only to be asked of a query that did not parse. */
bool obr_sparql_has_path(const char* text);

/* An aggregate over nothing still has a row, which rasqal leaves out. Returns whether the query is
 * of that kind, and adds the variables that are 0 in that row. */
bool obr_sparql_empty_totals(const char* text, obr_strings* zeros);
