/* Faults in a graph or a shape, each naming its individual. */
#pragma once

#include "base/text.h"

typedef struct {
  char* iri;
  char* text; /* a predicate, as in "lacks cad:radius" */
} obr_finding;

typedef OBR_ARRAY(obr_finding) obr_findings;

void obr_vfind(obr_findings* findings, const char* iri, const char* format, va_list arguments);
void obr_findings_free(obr_findings* findings);

/* What follows the last '#' or '/' of an IRI, unless that is nothing. */
const char* obr_local_name(const char* iri);
