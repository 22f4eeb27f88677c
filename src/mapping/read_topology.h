/* Statements to shapes. */
#pragma once

#include "mapping/reader.h"

/* Reads the compound `root` and all below it into `brep`, whose detail is set. */
obr_id obr_read_shapes(const obr_reader* reader, obr_id root, obr_brep* brep);
