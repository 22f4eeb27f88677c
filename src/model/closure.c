#include "model/closure.h"

typedef struct {
  obr_id shape;
  int sign;
} tally;

typedef OBR_ARRAY(tally) tallies;

/* Consumes the list. */
static obr_id first_unbalanced(tallies* list, bool directed) {
  OBR_SORT(*list, obr_compare_ids);
  obr_id found = 0;
  for (size_t i = 0; i < list->count && !found;) {
    obr_id shape = list->items[i].shape;
    int sum = 0;
    for (; i < list->count && list->items[i].shape == shape; i++) sum += list->items[i].sign;
    if (directed ? sum : sum % 2) found = shape;
  }
  free(list->items);
  return found;
}

obr_id obr_loose_vertex(const obr_brep* brep, obr_id wire) {
  tallies ends = {0};
  OBR_EACH_LINK(use, brep, wire) {
    OBR_EACH_LINK(end, brep, use->shape)
      OBR_PUSH(ends, (tally){end->shape, obr_sign(use->orientation) * obr_sign(end->orientation)});
  }
  return first_unbalanced(&ends, false);
}

obr_id obr_loose_edge(const obr_brep* brep, obr_id shell, bool directed) {
  tallies sides = {0};
  OBR_EACH_LINK(face, brep, shell) {
    OBR_EACH_LINK(wire, brep, face->shape) {
      OBR_EACH_LINK(use, brep, wire->shape) {
        if (!obr_shape_at(brep, use->shape)->degenerate)
          OBR_PUSH(sides,
                   (tally){use->shape, obr_sign(face->orientation) * obr_sign(use->orientation)});
      }
    }
  }
  return first_unbalanced(&sides, directed);
}
