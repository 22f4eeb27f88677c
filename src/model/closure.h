/* Whether wires and shells close. */
#pragma once

#include "model/brep.h"

/* A vertex at which a wire ends, or none. */
obr_id obr_loose_vertex(const obr_brep* brep, obr_id wire);

/* An edge with a face on one side only, or none. With `directed`, also an edge whose two faces
 * disagree about which side is outside. */
obr_id obr_loose_edge(const obr_brep* brep, obr_id shell, bool directed);
