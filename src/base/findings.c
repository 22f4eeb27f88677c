#include "base/findings.h"

void obr_vfind(obr_findings* findings, const char* iri, const char* format, va_list arguments) {
  obr_text text = {0};
  obr_text_vprintf(&text, format, arguments);
  OBR_PUSH(*findings, (obr_finding){obr_strdup(iri), text.items});
}

void obr_findings_free(obr_findings* findings) {
  OBR_EACH(finding, *findings) {
    free(finding->iri);
    free(finding->text);
  }
  free(findings->items);
  *findings = (obr_findings){0};
}

const char* obr_local_name(const char* iri) {
  const char* name = iri;
  for (const char* at = iri; *at; at++)
    if ((*at == '#' || *at == '/') && at[1]) name = at + 1;
  return name;
}
