/* From a file's bytes to clean text of a known format. */
#pragma once

#include "base/report.h"
#include "input/codepage.h"

OBR_BEGIN_C

typedef enum { OBR_INPUT_STEP, OBR_INPUT_IGES, OBR_INPUT_BREP, OBR_INPUT_RDF } obr_input_kind;

typedef struct {
  uint32_t from, to;
} obr_reference;

typedef OBR_ARRAY(obr_reference) obr_references;

typedef struct {
  obr_input_kind kind;
  obr_format syntax; /* of RDF */
  obr_text bytes;
  obr_codepage codepage;   /* of raw text in an IGES file */
  obr_references dangling; /* STEP references to entities that the file lacks */
  obr_strings documents;   /* names in a STEP file that may be other files */
} obr_input;

/* `path` "-" is standard input. `encoding` may be NULL. Free `input` whatever the result. */
bool obr_input_load(obr_input* input, const char* path, const char* encoding, obr_report* report);

/* The same for the raw bytes already in `input->bytes`. */
bool obr_input_prepare(obr_input* input, const char* encoding, obr_report* report);

void obr_input_free(obr_input* input);

/* The bytes of a file as they are. */
bool obr_read_file(const char* path, obr_text* bytes, obr_report* report);

/* The first `size` bytes of a regular file, through gzip if it is `compressed`. */
bool obr_read_head(const char* path, size_t size, obr_text* head, bool* compressed);

/* Whether a file starts like STEP, IGES or BREP, perhaps compressed. */
bool obr_looks_like_cad(const char* path);

OBR_END_C
