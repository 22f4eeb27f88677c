#include "store/sparql.h"

#include "rdf/world.h"

static const char language[] = "sparql11-query";

static int find_function(void* found, rasqal_expression* expression) {
  if (expression->op == RASQAL_EXPR_FUNCTION) *(const char**)found = "extension functions";
  return 0;
}

/* The keywords were looked for already; this is what rasqal itself understood. */
static int vet_pattern(rasqal_query* query, rasqal_graph_pattern* pattern, void* found) {
  (void)query;
  rasqal_graph_pattern_operator kind = rasqal_graph_pattern_get_operator(pattern);
  if (kind == RASQAL_GRAPH_PATTERN_OPERATOR_SERVICE ||
      kind == RASQAL_GRAPH_PATTERN_OPERATOR_MINUS || kind == RASQAL_GRAPH_PATTERN_OPERATOR_VALUES)
    *(const char**)found = "SERVICE, MINUS or VALUES";
  rasqal_expression* filter = rasqal_graph_pattern_get_filter_expression(pattern);
  if (filter) rasqal_expression_visit(filter, find_function, found);
  return 0;
}

static void note_syntax_error(void* user, raptor_log_message* message) {
  obr_text* complaint = user;
  if (message->level < RAPTOR_LOG_LEVEL_ERROR || complaint->count) return;
  obr_text_printf(complaint, "line %d: %s",
                  message->locator && message->locator->line > 0 ? message->locator->line : 1,
                  message->text);
}

static bool vet(const obr_sparql_plan* plan, obr_strings* variables, obr_report* report) {
  const char *unsupported = plan->unsupported, *whole = plan->text;
  obr_text complaint = {0};
  raptor_world* raptor = obr_new_raptor_world();
  rasqal_world* world = obr_require(rasqal_new_world());
  rasqal_world_set_raptor(world, raptor);
  rasqal_world_open(world);
  rasqal_world_set_log_handler(world, &complaint, note_syntax_error);
  rasqal_query* query = obr_require(rasqal_new_query(world, language, NULL));
  raptor_uri* root = raptor_new_uri(raptor, (const unsigned char*)"file:///");
  bool parsed = !unsupported && !rasqal_query_prepare(query, (const unsigned char*)whole, root) &&
                !complaint.count;
  if (parsed && rasqal_query_get_query_graph_pattern(query))
    rasqal_query_graph_pattern_visit2(query, vet_pattern, (void*)&unsupported);
  if (!parsed && !unsupported && obr_sparql_has_path(whole)) unsupported = "property paths";
  if (unsupported)
    obr_add_error(report,
                  "the query uses %s, which the built-in SPARQL engine does not support; rewrite "
                  "it, or load the N-Quads into a SPARQL server",
                  unsupported);
  else if (!parsed)
    obr_add_error(report, "the query is not valid SPARQL: %s",
                  complaint.count ? complaint.items : "it is empty");
  raptor_sequence* selected = parsed ? rasqal_query_get_bound_variable_sequence(query) : NULL;
  for (int i = 0; selected && i < raptor_sequence_size(selected); i++)
    OBR_PUSH(*variables,
             obr_strdup(
                 (const char*)((const rasqal_variable*)raptor_sequence_get_at(selected, i))->name));
  raptor_free_uri(root);
  rasqal_free_query(query);
  rasqal_free_world(world);
  obr_free_raptor_world(raptor);
  free(complaint.items);
  return parsed && !unsupported;
}

bool obr_sparql_check(const char* text, obr_report* report) {
  obr_sparql_plan plan = obr_plan_sparql(text, "urn:any#");
  obr_strings variables = {0};
  bool usable = vet(&plan, &variables, report);
  obr_strings_free(&variables);
  obr_sparql_plan_free(&plan);
  return usable;
}

static bool execute(obr_store* store, const obr_sparql_plan* plan, obr_answer* answer,
                    obr_report* report) {
  librdf_uri* root = librdf_new_uri(store->world, (const unsigned char*)"file:///");
  store->complaint.count = 0;
  answer->query =
      librdf_new_query(store->world, language, NULL, (const unsigned char*)plan->text, root);
  answer->results = answer->query ? librdf_query_execute(answer->query, store->model) : NULL;
  librdf_free_uri(root);
  if (answer->results && librdf_query_results_is_bindings(answer->results))
    obr_gather_rows(&answer->rows, store, answer->results, plan);
  return (answer->results && !store->complaint.count) ||
         OBR_FAIL(report, "the query failed: %s",
                  store->complaint.count ? store->complaint.items : "rasqal gave no reason");
}

bool obr_sparql_run(obr_store* store, const char* text, const char* base, obr_answer* answer,
                    obr_report* report) {
  *answer = (obr_answer){0};
  obr_sparql_plan plan = obr_plan_sparql(text, base);
  bool done = vet(&plan, &answer->rows.variables, report) && execute(store, &plan, answer, report);
  obr_sparql_plan_free(&plan);
  return done;
}

void obr_answer_free(obr_answer* answer) {
  obr_rows_free(&answer->rows);
  if (answer->results) librdf_free_query_results(answer->results);
  if (answer->query) librdf_free_query(answer->query);
  *answer = (obr_answer){0};
}
