#include "store/sparql_text.h"

#include "rdf/terms.h"

#include <string.h>

static bool in_name(char c) {
  return obr_is_letter(c) || obr_is_digit(c) || c == '_' || c == ':' || c == '-' || c & 0x80;
}

size_t obr_sparql_token(const char* text) {
  size_t length = 1;
  if (!*text) return 0;
  if (*text == '#') return strcspn(text, "\r\n");
  if (*text == '<') {
    length += strcspn(text + 1, "<>\"{}| \t\r\n");
    return text[length] == '>' ? length + 1 : 1;
  }
  if (*text == '"' || *text == '\'') {
    size_t quotes = text[1] == *text && text[2] == *text ? 3 : 1;
    for (length = quotes; text[length] && strncmp(text + length, text, quotes) != 0; length++)
      length += text[length] == '\\' && text[length + 1];
    return text[length] ? length + quotes : length;
  }
  while ((in_name(*text) || *text == '?' || *text == '$') && in_name(text[length])) length++;
  return length;
}

bool obr_sparql_is(const char* text, const char* keyword) {
  size_t length = obr_sparql_token(text);
  for (size_t i = 0; i < length; i++)
    if (obr_upper(text[i]) != obr_upper(keyword[i])) return false;
  return !keyword[length];
}

const char* obr_sparql_next(const char* at) {
  do at += obr_sparql_token(at);
  while (obr_is_space(*at) || *at == '#');
  return at;
}

/* The first `keyword` from `at` on that is within no braces opened since, or NULL. */
static const char* find_outer(const char* at, const char* keyword) {
  for (int depth = 0; at && *at && depth >= 0; at = obr_sparql_next(at)) {
    if (!depth && obr_sparql_is(at, keyword)) return at;
    depth += (*at == '{') - (*at == '}');
  }
  return NULL;
}

static bool is_aggregate(const char* token) {
  static const char* const names[] = {"COUNT", "SUM",    "AVG",         "MIN",
                                      "MAX",   "SAMPLE", "GROUP_CONCAT"};
  for (size_t i = 0; i < OBR_LENGTH(names); i++)
    if (obr_sparql_is(token, names[i])) return true;
  return false;
}

static bool declares(const char* text, const char* prefix) {
  for (const char* at = text; *at; at = obr_sparql_next(at)) {
    const char* name = obr_sparql_next(at);
    if (obr_sparql_is(at, "PREFIX") && obr_starts_with(name, prefix) && name[strlen(prefix)] == ':')
      return true;
  }
  return false;
}

/* Whether a variable is a column of the SELECT at `select`. */
static bool is_selected(const char* select, const char* variable) {
  int depth = 0;
  for (const char *at = select, *before = at; *at && *at != '{';
       before = at, at = obr_sparql_next(at)) {
    depth += (*at == '(') - (*at == ')');
    bool same = obr_sparql_token(at) == obr_sparql_token(variable) &&
                !strncmp(at, variable, obr_sparql_token(at));
    if (same && (!depth || obr_sparql_is(before, "AS"))) return true;
  }
  return false;
}

static bool is_variable(const char* token) {
  return *token == '?' || *token == '$';
}

/* Whether an expression from `at` up to `end` or a brace has a variable outside any aggregate. */
static bool computes_with_keys(const char* at, const char* end) {
  int depth = 0, aggregate_depth = 0;
  for (const char* before = at; at && *at && *at != '{' && at != end;
       before = at, at = obr_sparql_next(at)) {
    depth += (*at == '(') - (*at == ')');
    if (*at == '(' && !aggregate_depth && is_aggregate(before)) aggregate_depth = depth;
    if (depth < aggregate_depth) aggregate_depth = 0;
    if (is_variable(at) && depth && !aggregate_depth && !obr_sparql_is(before, "AS")) return true;
  }
  return false;
}

static void take_order(const char* select, const char* order, obr_sparql_plan* plan) {
  char direction = '+';
  for (const char* at = obr_sparql_next(obr_sparql_next(order)); *at; at = obr_sparql_next(at)) {
    if (obr_sparql_is(at, "LIMIT") || obr_sparql_is(at, "OFFSET")) {
      size_t* number = obr_sparql_is(at, "LIMIT") ? &plan->limit : &plan->offset;
      *number = strtoull(at = obr_sparql_next(at), NULL, 10);
    } else if (is_variable(at) && is_selected(select, at)) {
      OBR_PUSH(plan->order,
               obr_sprintf("%c%.*s", direction, (int)obr_sparql_token(at) - 1, at + 1));
      direction = '+';
    } else if (obr_sparql_is(at, "DESC")) {
      direction = '-';
    } else if (*at != '(' && *at != ')' && !obr_sparql_is(at, "ASC")) {
      plan->unsupported = "ORDER BY after GROUP BY on something that is not a selected variable";
    }
  }
}

/* rasqal frees a computed argument of CONCAT before it copies it. */
static bool has_computed_argument(const char* call) {
  const char* at = obr_sparql_next(obr_sparql_next(call));
  while (*at && *at != '(' && *at != ')') at = obr_sparql_next(at);
  return *at == '(';
}

static const char* find_unsupported(const char* text, const char* outermost) {
  static const char* const keywords[] = {"EXISTS", "MINUS", "VALUES",   "BINDINGS", "SERVICE",
                                         "FROM",   "GRAPH", "DESCRIBE", "INSERT",   "DELETE",
                                         "LOAD",   "CLEAR", "DROP"};
  for (const char* at = text; *at; at = obr_sparql_next(at)) {
    if (obr_sparql_is(at, "SELECT") && find_outer(at, "GROUP")) {
      if (at != outermost) return "GROUP BY in a subquery";
      if (computes_with_keys(at, NULL) ||
          computes_with_keys(find_outer(at, "HAVING"), find_outer(at, "ORDER")))
        return "a variable outside an aggregate in an expression after GROUP BY";
    }
    if (obr_sparql_is(at, "CONCAT") && has_computed_argument(at))
      return "a function within CONCAT (BIND its value first)";
    for (size_t i = 0; i < OBR_LENGTH(keywords); i++)
      if (obr_sparql_is(at, keywords[i])) return keywords[i];
  }
  return NULL;
}

static bool is_one_total(const char* select, obr_strings* zeros) {
  if (!select || find_outer(select, "GROUP") || find_outer(select, "HAVING") ||
      find_outer(select, "OFFSET"))
    return false;
  bool has_aggregate = false, is_zero = false;
  int depth = 0;
  for (const char* at = select; *at && *at != '{'; at = obr_sparql_next(at)) {
    const char* next = obr_sparql_next(at);
    has_aggregate |= is_aggregate(at);
    depth += (*at == '(') - (*at == ')');
    if (*at == '(' && depth == 1)
      is_zero =
          obr_sparql_is(next, "COUNT") || obr_sparql_is(next, "SUM") || obr_sparql_is(next, "AVG");
    /* Arithmetic on an aggregate is left unbound. */
    if (*at == ')' && depth == 1 && !obr_sparql_is(next, "AS")) is_zero = false;
    if (is_zero && obr_sparql_is(at, "AS") && *next)
      OBR_PUSH(*zeros, obr_sprintf("%.*s", (int)obr_sparql_token(next) - 1, next + 1));
  }
  return has_aggregate;
}

obr_sparql_plan obr_plan_sparql(const char* text, const char* base) {
  const char *select = find_outer(text, "SELECT"),
             *order = find_outer(find_outer(select, "GROUP"), "ORDER");
  obr_sparql_plan plan = {.unsupported = find_unsupported(text, select), .limit = SIZE_MAX};
  plan.is_one_total = is_one_total(select, &plan.zeros);
  if (order && !plan.unsupported) take_order(select, order, &plan);
  /* BASE must come before the prefixes. */
  const char* first = obr_is_space(*text) || *text == '#' ? obr_sparql_next(text) : text;
  const char* rest = obr_sparql_is(first, "BASE") ? obr_sparql_next(obr_sparql_next(first)) : text;
  obr_text whole = {0};
  obr_text_add(&whole, text, (size_t)(rest - text));
  for (obr_namespace space = 0; space < OBR_NAMESPACES; space++)
    if (!declares(text, obr_prefixes[space].prefix))
      obr_text_printf(&whole, "PREFIX %s: <%s> ", obr_prefixes[space].prefix,
                      obr_prefixes[space].iri);
  if (base && !declares(text, "")) obr_text_printf(&whole, "PREFIX : <%s> ", base);
  obr_text_add(&whole, rest,
               plan.order.count && order >= rest ? (size_t)(order - rest) : strlen(rest));
  plan.text = whole.items;
  return plan;
}

void obr_sparql_plan_free(obr_sparql_plan* plan) {
  free(plan->text);
  obr_strings_free(&plan->order);
  obr_strings_free(&plan->zeros);
}

static bool is_property(const char* token) {
  size_t length = obr_sparql_token(token);
  return obr_sparql_is(token, "a") || (*token == '<' && length > 1) ||
         (in_name(*token) && memchr(token, ':', length));
}

bool obr_sparql_has_path(const char* text) {
  for (const char *at = text, *next; *at; at = next) {
    next = obr_sparql_next(at);
    bool is_operator = obr_sparql_token(next) == 1 && strchr("/|*+?", *next) && next[1] != '|';
    bool inverts = (*next == '^' && *at != '^' && next[1] != '^') ||
                   (*next == '!' && *at == '?' && next[1] != '=');
    if ((is_operator && is_property(at)) || inverts) return true;
  }
  return false;
}
