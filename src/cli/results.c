#include "cli/results.h"

#include "base/number.h"
#include "cli/table.h"

#include <string.h>
#include <unistd.h>

typedef struct {
  obr_strings variables;
  OBR_ARRAY(librdf_node*) cells; /* row by row; NULL is unbound */
} rows;

static librdf_node* new_zero(obr_store* store) {
  librdf_uri* integer = librdf_new_uri(store->world, (const unsigned char*)obr_terms[XSD_INTEGER].iri);
  librdf_node* zero = librdf_new_node_from_typed_literal(store->world, (const unsigned char*)"0", NULL, integer);
  librdf_free_uri(integer);
  return zero;
}

static rows gather_rows(obr_store* store, const obr_answer* answer) {
  librdf_query_results* results = answer->results;
  rows r = {0};
  for (int i = 0; i < librdf_query_results_get_bindings_count(results); i++) OBR_PUSH(r.variables, obr_strdup(librdf_query_results_get_binding_name(results, i)));
  for (; !librdf_query_results_finished(results); librdf_query_results_next(results))
    for (size_t i = 0; i < r.variables.count; i++) OBR_PUSH(r.cells, librdf_query_results_get_binding_value(results, (int)i));
  for (size_t i = r.cells.count; answer->has_empty_row && i < r.variables.count; i++) {
    bool is_zero = false;
    OBR_EACH(zero, answer->zeros) is_zero |= !strcmp(*zero, r.variables.items[i]);
    OBR_PUSH(r.cells, is_zero ? new_zero(store) : NULL);
  }
  return r;
}

static const char* lexical_form(const raptor_term* term) {
  if (term->type == RAPTOR_TERM_TYPE_URI) return (const char*)raptor_uri_as_string(term->value.uri);
  const unsigned char* text = term->type == RAPTOR_TERM_TYPE_BLANK ? term->value.blank.string : term->value.literal.string;
  return text ? (const char*)text : "";
}

static const char* datatype_of(const raptor_term* term) {
  return term->type == RAPTOR_TERM_TYPE_LITERAL && term->value.literal.datatype ? (const char*)raptor_uri_as_string(term->value.literal.datatype) : "";
}

/* 67.5 rather than 6.75E1; `digits` 0 keeps every bit. */
static void put_plain(obr_text* text, const raptor_term* term, int digits) {
  double value = 0;
  bool is_double = !strcmp(datatype_of(term), obr_terms[XSD_DOUBLE].iri) && obr_number_parse(lexical_form(term), &value);
  obr_number number = digits ? obr_number_rounded(value, digits) : obr_number_plain(value);
  obr_text_printf(text, "%s%s", term->type == RAPTOR_TERM_TYPE_BLANK ? "_:" : "", is_double ? number.text : lexical_form(term));
}

static void print_table(cli_job* job, const rows* r, const char* base) {
  cli_table table = {.columns = r->variables.count};
  OBR_EACH(variable, r->variables) cli_table_add(&table, "%s", *variable);
  obr_text text = {0};
  OBR_EACH(cell, r->cells) {
    obr_text_truncate(&text, 0);
    if (*cell && (*cell)->type == RAPTOR_TERM_TYPE_URI)
      obr_put_short_iri(&text, lexical_form(*cell), base);
    else if (*cell)
      put_plain(&text, *cell, 10);
    cli_table_add(&table, "%s", text.items);
  }
  free(text.items);
  cli_table_print(&table, job);
}

static void put_csv_cell(obr_text* out, const raptor_term* term) {
  obr_text plain = {0};
  put_plain(&plain, term, 0);
  const char* quote = strpbrk(plain.items, "\",\r\n") ? "\"" : "";
  obr_text_puts(out, quote);
  OBR_EACH(c, plain) obr_text_add(out, (char[]){*c, *c}, *c == '"' ? 2 : 1);
  obr_text_puts(out, quote);
  free(plain.items);
}

static void put_tsv_cell(obr_text* out, const raptor_term* term) {
  const char *datatype = datatype_of(term), *text = lexical_form(term);
  bool is_bare = !strcmp(datatype, obr_terms[XSD_INTEGER].iri) || (!strcmp(datatype, obr_terms[XSD_DOUBLE].iri) && strpbrk(text, "eE"));
  unsigned char* written = raptor_term_to_string((raptor_term*)term);
  for (const char* at = is_bare ? text : (const char*)written; *at; at++) obr_text_add(out, *at == '\t' ? "\\t" : at, *at == '\t' ? 2 : 1);
  raptor_free_memory(written);
}

static void print_separated(cli_job* job, const rows* r, bool with_tabs) {
  obr_text out = {0};
  size_t columns = r->variables.count;
  for (size_t i = 0; i < columns + r->cells.count; i++) {
    if (i < columns)
      obr_text_printf(&out, "%s%s", with_tabs ? "?" : "", r->variables.items[i]);
    else if (r->cells.items[i - columns])
      (with_tabs ? put_tsv_cell : put_csv_cell)(&out, r->cells.items[i - columns]);
    obr_text_puts(&out, (i + 1) % columns == 0 ? "\n" : with_tabs ? "\t" : ",");
  }
  obr_output_write(job->output, out.items, out.count);
  free(out.items);
}

static json_t* term_json(const raptor_term* term) {
  bool is_literal = term->type == RAPTOR_TERM_TYPE_LITERAL;
  return json_pack("{ss so ss* ss*}", "type", is_literal ? "literal" : term->type == RAPTOR_TERM_TYPE_URI ? "uri" : "bnode", "value", cli_json_text(lexical_form(term)),
                   "datatype", *datatype_of(term) ? datatype_of(term) : NULL, "xml:lang", is_literal ? (const char*)term->value.literal.language : NULL);
}

static void print_json(cli_job* job, const rows* r) {
  json_t *variables = json_array(), *bindings = json_array(), *row = NULL;
  OBR_EACH(variable, r->variables) json_array_append_new(variables, cli_json_text(*variable));
  for (size_t i = 0; i < r->cells.count; i++) {
    size_t column = i % r->variables.count;
    if (!column) json_array_append_new(bindings, row = json_object());
    if (r->cells.items[i]) json_object_set_new(row, r->variables.items[column], term_json(r->cells.items[i]));
  }
  cli_print_json(job, json_pack("{s{so} s{so}}", "head", "vars", variables, "results", "bindings", bindings));
}

static void print_redlands(cli_job* job, unsigned char* text) {
  if (text)
    cli_print(job, "%s", (const char*)text);
  else
    obr_add_error(&job->report, "the result cannot be written as Turtle");
  librdf_free_memory(text);
}

static void print_graph(cli_job* job, obr_store* store, librdf_query_results* results, const char* base) {
  librdf_serializer* serialiser = obr_require(librdf_new_serializer(store->world, "turtle", NULL, NULL));
  for (obr_namespace space = OBR_NS_RDFS; space < OBR_NAMESPACES + (base != NULL); space++) {
    librdf_uri* uri = librdf_new_uri(store->world, (const unsigned char*)(space < OBR_NAMESPACES ? obr_prefixes[space].iri : base));
    librdf_serializer_set_namespace(serialiser, uri, space < OBR_NAMESPACES ? obr_prefixes[space].prefix : NULL);
    librdf_free_uri(uri);
  }
  librdf_stream* statements = librdf_query_results_as_stream(results);
  print_redlands(job, statements ? librdf_serializer_serialize_stream_to_string(serialiser, NULL, statements) : NULL);
  if (statements) librdf_free_stream(statements);
  librdf_free_serializer(serialiser);
}

static void print_rows(cli_job* job, rows r, const char* format, const char* base) {
  if (!strcmp(format, "table"))
    print_table(job, &r, base);
  else if (!strcmp(format, "json"))
    print_json(job, &r);
  else
    print_separated(job, &r, !strcmp(format, "tsv"));
  OBR_EACH(cell, r.cells) raptor_free_term(*cell);
  free(r.cells.items);
  obr_strings_free(&r.variables);
}

void cli_print_answer(cli_job* job, obr_store* store, const obr_answer* answer, const char* format, const char* base) {
  librdf_query_results* results = answer->results;
  bool is_graph = librdf_query_results_is_graph(results);
  if (!format) format = is_graph ? "turtle" : isatty(job->output->descriptor) ? "table" : "csv";
  bool as_turtle = !strcmp(format, "turtle");
  if (is_graph && !as_turtle)
    obr_add_error(&job->report, "CONSTRUCT gives a graph, which is written as turtle, not %s", format);
  else if (is_graph)
    print_graph(job, store, results, base);
  else if (librdf_query_results_is_boolean(results) && !strcmp(format, "json"))
    cli_print_json(job, json_pack("{s{} sb}", "head", "boolean", librdf_query_results_get_boolean(results) > 0));
  else if (librdf_query_results_is_boolean(results))
    cli_print(job, "%s\n", librdf_query_results_get_boolean(results) > 0 ? "true" : "false");
  else if (as_turtle)
    print_redlands(job, librdf_query_results_to_string2(results, "turtle", NULL, NULL, NULL));
  else
    print_rows(job, gather_rows(store, answer), format, base);
  if (store->complaint.count) obr_add_error(&job->report, "the query failed: %s", store->complaint.items);
}
