/* Finding the files that a STEP file refers to, within one folder tree. */
#pragma once

#include "input/input.h"

OBR_BEGIN_C

/* The real path of the file that `name` means when `referrer` mentions it, which the caller frees.
 * NULL, with `why` set to a static reason, if it is missing or not under the folder `root`. */
char* obr_resolve_reference(const char* referrer, const char* name, const char* root,
                            const char** why);

/* A hash, in hexadecimal, of `salt`, the cleaned content of `input`, and that of every file that it
 * refers to. The caller frees it. */
char* obr_input_digest(const obr_input* input, const char* path, const char* root,
                       const char* encoding, const char* salt);

OBR_END_C
