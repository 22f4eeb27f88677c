/* Turning a file's raw text into UTF-8. */
#pragma once

#include "base/report.h"

OBR_BEGIN_C

/* Zeroed is UTF-8. */
typedef struct {
  char* name;
  obr_ids characters; /* if any, byte 128 + i stands for character i */
} obr_codepage;

/* Drops a UTF-8 byte-order mark, and converts UTF-16 or UTF-32, with or without one. */
bool obr_decode_wide_text(obr_text* bytes, obr_report* report);

bool obr_encoding_is_known(const char* name);

/* Settles the code page of `sample`, the file's non-ASCII texts with a line each: UTF-8 if that
 * fits, else `wanted` if not NULL, else a guess, with a warning. */
void obr_codepage_choose(obr_codepage* codepage, const obr_text* sample, const char* wanted,
                         obr_report* report);

/* Adds `bytes` to `utf8`. What the code page lacks becomes a control character. */
void obr_codepage_decode(const obr_codepage* codepage, const char* bytes, size_t size,
                         obr_text* utf8);

/* Returns whether all of `bytes` was valid in the encoding `name`. */
bool obr_transcode(const char* name, const char* bytes, size_t size, obr_text* utf8);

bool obr_is_ascii(const char* bytes, size_t size);

void obr_codepage_free(obr_codepage* codepage);

OBR_END_C
