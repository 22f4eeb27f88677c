#include "unit.h"

#include "mapping/ontology.h"

/* The mapper can only write terms from this table. */
TEST(every_term_is_declared_as_its_kind) {
  static const obr_term types[] = {[OBR_TERM_CLASS] = OWL_CLASS,
                                   [OBR_TERM_OBJECT] = OWL_OBJECT_PROPERTY,
                                   [OBR_TERM_DATA] = OWL_DATATYPE_PROPERTY,
                                   [OBR_TERM_ANNOTATION] = OWL_ANNOTATION_PROPERTY};
  for (obr_term term = 1; term < OBR_TERMS; term++) {
    if (obr_terms[term].space != OBR_NS_CAD && obr_terms[term].space != OBR_NS_EXT) continue;
    if (!obr_triples_hold(obr_ontology(), term, RDF_TYPE, types[obr_terms[term].kind]))
      fail_msg("%s is not declared", obr_terms[term].iri);
  }
}

TEST(the_ontology_uses_only_predicates_that_the_writers_know) {
  assert_true(obr_ontology()->triples.count > 1000);
  OBR_EACH(triple, obr_ontology()->triples) assert_in_range(triple->predicate, 1, OBR_TERMS - 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_term_is_declared_as_its_kind),
      cmocka_unit_test(the_ontology_uses_only_predicates_that_the_writers_know)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
