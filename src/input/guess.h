/* Guessing a legacy code page. */
#pragma once

#include "base/text.h"

/* The iconv name that best fits `sample`, a text on each line. The caller frees it. */
char* obr_guess_codepage(const obr_text* sample);
