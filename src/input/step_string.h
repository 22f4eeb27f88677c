/* The string literals of ISO 10303-21. */
#pragma once

#include "input/codepage.h"

/* The first byte at or after `at` that is neither white space nor in a comment. */
const char* obr_step_skip_blanks(const char* at, const char* end);

/* Reads the literal whose opening apostrophe is at `at` into `raw`, without line breaks or doubled
 * apostrophes. Returns the byte after it, or NULL if it never closes. */
const char* obr_step_read_string(const char* at, const char* end, obr_text* raw);

/* Adds `raw` to `utf8` with its code page and its escapes decoded. */
void obr_step_decode_string(const obr_text* raw, const obr_codepage* codepage, obr_text* utf8);
