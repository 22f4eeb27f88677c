/* Reads the mates off an assembled model. */
#pragma once

#include "assembly/assembly.h"

/* Adds a constraint for each two planes, cylinders or cones of different parts that touch over
 * some area, to within `tolerance`. */
void obr_find_contacts(obr_assembly* assembly, double tolerance);
