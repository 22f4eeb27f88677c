/* Checks a STEP file's syntax and rewrites it in a form that OpenCASCADE cannot misread. */
#pragma once

#include "input/input.h"

/* Whether a STEP header starts within `text`, and where. */
bool obr_find_step(const char* text, size_t size, size_t* start);

/* Leaves an entity a line, in capitals, without comments, and with each string decoded to UTF-8
 * and then percent-encoded. Fills in the input's dangling references and documents. */
bool obr_clean_step(obr_input* input, size_t start, const char* encoding, obr_report* report);
