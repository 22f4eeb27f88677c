/* Units of length. */
#pragma once

#include "base/memory.h"

OBR_BEGIN_C

#define OBR_UNIT_NAMES "mm, cm, m, um, km, in, ft"

/* The symbol for a unit's symbol or name ("inch" gives "in"), or NULL. */
const char* obr_unit_symbol(const char* name);

/* 0 for an unknown unit. */
double obr_unit_millimetres(const char* name);

/* The symbol of the unit that is this long, or NULL. */
const char* obr_unit_of_length(double millimetres);

OBR_END_C
