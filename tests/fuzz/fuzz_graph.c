/* libFuzzer's entry to the Manchester parser and the way from statements to a model. */
#include "mapping/read.h"

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  obr_text text = {0};
  obr_report report = {0};
  obr_findings findings = {0};
  obr_triples triples;
  obr_brep brep;
  char* base = NULL;
  obr_text_add(&text, data, size);
  obr_brep_init(&brep);
  bool read = obr_triples_parse(&triples, &text, OBR_FORMAT_MANCHESTER, &report) &&
              obr_read_model(&triples, &brep, &base, &findings, &report);
  if (read == (findings.count || obr_report_has(&report, OBR_ERROR)) || (read && !brep.root))
    abort();
  free(base);
  obr_brep_free(&brep);
  obr_triples_free(&triples);
  obr_findings_free(&findings);
  obr_report_free(&report);
  free(text.items);
  return 0;
}
