#include "store/rows.h"

#include "base/number.h"

#include <string.h>

const char* obr_term_text(const raptor_term* term) {
  if (term->type == RAPTOR_TERM_TYPE_URI) return (const char*)raptor_uri_as_string(term->value.uri);
  const unsigned char* text =
      term->type == RAPTOR_TERM_TYPE_BLANK ? term->value.blank.string : term->value.literal.string;
  return text ? (const char*)text : "";
}

const char* obr_term_datatype(const raptor_term* term) {
  return term->type == RAPTOR_TERM_TYPE_LITERAL && term->value.literal.datatype
             ? (const char*)raptor_uri_as_string(term->value.literal.datatype)
             : "";
}

/* SPARQL's order: unbound, blank nodes, IRIs, then literals, here numbers before texts. */
static int rank_of(const raptor_term* term, double* number) {
  if (!term || term->type != RAPTOR_TERM_TYPE_LITERAL)
    return !term ? 0 : term->type == RAPTOR_TERM_TYPE_BLANK ? 1 : 2;
  return *obr_term_datatype(term) && obr_number_parse(obr_term_text(term), number) ? 3 : 4;
}

static int compare_terms(const raptor_term* a, const raptor_term* b) {
  double x = 0, y = 0;
  int rank = rank_of(a, &x), other = rank_of(b, &y);
  return rank != other || !a || !b ? rank - other
         : rank == 3               ? OBR_COMPARE(x, y)
                                   : strcmp(obr_term_text(a), obr_term_text(b));
}

typedef struct {
  const obr_rows* rows;
  const obr_sparql_plan* plan;
} ordering;

static int compare_rows(const void* left, const void* right, void* context) {
  const ordering* o = context;
  librdf_node *const *a = left, *const *b = right;
  OBR_EACH(key, o->plan->order) {
    for (size_t i = 0; i < o->rows->variables.count; i++) {
      int sign = strcmp(o->rows->variables.items[i], *key + 1) != 0 ? 0 : compare_terms(a[i], b[i]);
      if (sign) return **key == '-' ? -sign : sign;
    }
  }
  return 0;
}

static void sort_and_slice(obr_rows* rows, const obr_sparql_plan* plan) {
  size_t columns = rows->variables.count, kept = 0;
  qsort_r(rows->cells.items, rows->cells.count / columns, columns * sizeof(librdf_node*),
          compare_rows, &(ordering){rows, plan});
  for (size_t i = 0; i < rows->cells.count; i++) {
    if (i / columns >= plan->offset && i / columns - plan->offset < plan->limit)
      rows->cells.items[kept++] = rows->cells.items[i];
    else
      raptor_free_term(rows->cells.items[i]);
  }
  rows->cells.count = kept;
}

static librdf_node* empty_total(obr_store* store, const obr_sparql_plan* plan,
                                const char* variable) {
  bool is_zero = false;
  OBR_EACH(zero, plan->zeros) is_zero |= !strcmp(*zero, variable);
  librdf_uri* integer =
      librdf_new_uri(store->world, (const unsigned char*)obr_terms[XSD_INTEGER].iri);
  librdf_node* zero = is_zero ? librdf_new_node_from_typed_literal(
                                    store->world, (const unsigned char*)"0", NULL, integer)
                              : NULL;
  librdf_free_uri(integer);
  return zero;
}

void obr_gather_rows(obr_rows* rows, obr_store* store, librdf_query_results* results,
                     const obr_sparql_plan* plan) {
  for (; !librdf_query_results_finished(results); librdf_query_results_next(results))
    OBR_EACH(variable, rows->variables)
      OBR_PUSH(rows->cells, librdf_query_results_get_binding_value_by_name(results, *variable));
  if (rows->cells.count && plan->order.count) sort_and_slice(rows, plan);
  if (rows->cells.count || !plan->is_one_total) return;
  OBR_EACH(variable, rows->variables) OBR_PUSH(rows->cells, empty_total(store, plan, *variable));
}

void obr_rows_free(obr_rows* rows) {
  OBR_EACH(cell, rows->cells) raptor_free_term(*cell);
  free(rows->cells.items);
  obr_strings_free(&rows->variables);
}
