#include "store/rules.h"

#include "mapping/additions.h"
#include "store/sparql.h"
#include "store/sparql_text.h"

#include <string.h>

/* Each rule gets the declarations before it, and blank lines that keep its line numbers. */
static obr_strings split_rules(const char* text) {
  obr_strings rules = {0};
  obr_text lead = {0}, rule = {0};
  obr_text_truncate(&lead, 0);
  for (size_t length = 0;; text += length) {
    length = obr_sparql_token(text);
    bool starts = obr_sparql_is(text, "CONSTRUCT");
    if (rule.items && (!length || starts || obr_sparql_is(text, "PREFIX"))) {
      OBR_PUSH(rules, rule.items);
      rule = (obr_text){0};
    }
    if (!length) break;
    if (starts) obr_text_add(&rule, lead.items, lead.count);
    obr_text_add(rule.items ? &rule : &lead, text, length);
    for (size_t i = 0; rule.items && i < length; i++)
      if (text[i] == '\n') obr_text_putc(&lead, '\n');
  }
  free(lead.items);
  return rules;
}

bool obr_rules_check(const char* text, obr_report* report) {
  obr_strings rules = split_rules(text);
  bool sound = rules.count || OBR_FAIL(report, "the rules hold no CONSTRUCT query");
  OBR_EACH(rule, rules) sound = sound && obr_sparql_check(*rule, report);
  obr_strings_free(&rules);
  return sound;
}

typedef struct {
  obr_store store;
  obr_triples* made;
  obr_interner blanks;
  const char* base;
  size_t rule;
} runner;

/* Blank nodes are named, so that every format can refer to them. */
static librdf_node* named(runner* r, librdf_node* node) {
  if (node->type != RAPTOR_TERM_TYPE_BLANK) return librdf_new_node_from_node(node);
  char* label = obr_sprintf("%zu %s", r->rule, obr_term_text(node));
  char* iri = obr_sprintf("%sRuleFeature%u", r->base, obr_intern(&r->blanks, label, strlen(label)));
  librdf_node* resource =
      librdf_new_node_from_uri_string(r->store.world, (const unsigned char*)iri);
  free(label);
  free(iri);
  return obr_require(resource);
}

static obr_id node_of(obr_triples* made, const librdf_node* node) {
  if (node->type == RAPTOR_TERM_TYPE_URI) return obr_triples_iri(made, obr_term_text(node));
  const char* datatype = obr_term_datatype(node);
  return obr_triples_literal(made, obr_term_text(node),
                             *datatype ? obr_triples_iri(made, datatype) : 0, NULL);
}

static bool run_rule(runner* r, const char* rule, obr_report* report) {
  obr_answer answer;
  bool done = obr_sparql_run(&r->store, rule, r->base, &answer, report);
  librdf_stream* stream = done ? librdf_query_results_as_stream(answer.results) : NULL;
  OBR_ARRAY(librdf_statement*) found = {0};
  for (; stream && !librdf_stream_end(stream); librdf_stream_next(stream)) {
    librdf_statement* s = librdf_stream_get_object(stream);
    OBR_PUSH(found, librdf_new_statement_from_nodes(r->store.world, named(r, s->subject),
                                                    named(r, s->predicate), named(r, s->object)));
  }
  if (stream) librdf_free_stream(stream);
  obr_answer_free(&answer);
  OBR_EACH(s, found) {
    obr_id subject = node_of(r->made, (*s)->subject), predicate = node_of(r->made, (*s)->predicate);
    if (!librdf_model_contains_statement(r->store.model, *s))
      obr_triples_add(r->made, subject, predicate, node_of(r->made, (*s)->object));
    librdf_model_add_statement(r->store.model, *s);
    librdf_free_statement(*s);
  }
  free(found.items);
  return done && (!r->store.complaint.count ||
                  OBR_FAIL(report, "rule %zu failed: %s", r->rule, r->store.complaint.items));
}

static void free_made(void* made) {
  obr_triples_free(made);
  free(made);
}

const obr_triples* obr_rules_apply(obr_graph* graph, const char* text, obr_report* report) {
  obr_triples given;
  obr_triples_of_graph(&given, graph);
  obr_quads quads;
  obr_quads_init(&quads);
  bool done = obr_quads_add(&quads, &given, graph->base, report);
  runner r = {.made = OBR_NEW(obr_triples, 1), .base = graph->base};
  obr_triples_init(r.made);
  obr_graph_own(graph, r.made, free_made);
  obr_store_open_memory(&r.store, &quads);
  obr_strings rules = split_rules(text);
  while (done && r.rule < rules.count) done = run_rule(&r, rules.items[r.rule++], report);
  if (done) obr_map_additions(graph, r.made, &given);
  obr_strings_free(&rules);
  obr_store_close(&r.store);
  obr_interner_free(&r.blanks);
  obr_quads_free(&quads);
  obr_triples_free(&given);
  return done ? r.made : NULL;
}
