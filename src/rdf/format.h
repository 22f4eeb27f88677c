/* The RDF syntaxes, by name and by file ending. */
#pragma once

#include "ontobrep/ontobrep.h"

#define OBR_FORMAT_NAMES "turtle, rdfxml, manchester, ntriples, nquads"

/* OBR_FORMAT_AUTO when there is no match. A ".gz" after the ending is passed over. */
obr_format obr_format_named(const char* name);
obr_format obr_format_of_path(const char* path);

const char* obr_format_name(obr_format format);
const char* obr_format_ending(obr_format format);

/* Settles `options->format` and `options->gzip` for an output at `path`, which may be NULL. */
void obr_settle_format(obr_write_options* options, const char* path);
