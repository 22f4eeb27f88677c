#include "assembly/contacts.h"

#include "assembly/sites.h"

typedef struct {
  obr_id component, patch;
  const obr_body* body;
  obr_primitive surface; /* in the world, as is the box */
  obr_box box;
} placed_patch;

static const obr_patch* patch_of(const placed_patch* p) {
  return obr_patch_at(p->body, p->patch);
}

/* By the parity of the rim's crossings, for a point in the patch's plane. */
static bool covers(const placed_patch* p, obr_vec point) {
  const obr_patch* patch = patch_of(p);
  obr_vec across = obr_across(patch->surface.axis),
          x = obr_unit(obr_along(across, obr_cross(patch->surface.axis, across), 0.3183)),
          y = obr_cross(patch->surface.axis, x);
  bool inside = false;
  OBR_EACH(border, patch->borders) {
    for (uint32_t i = border->first + 1; i < border->first + border->count; i++) {
      obr_vec a = obr_sub(patch->points.items[i - 1].at, point),
              b = obr_sub(patch->points.items[i].at, point);
      double a_y = obr_dot(a, y), b_y = obr_dot(b, y);
      if ((a_y > 0) != (b_y > 0) && obr_dot(obr_along(a, obr_sub(b, a), a_y / (a_y - b_y)), x) > 0)
        inside = !inside;
    }
  }
  return inside;
}

/* Tries points just inside the rim of `a`: far enough in to clear the chords that stand for arcs.
 */
static bool reaches_into(const placed_patch* a, const placed_patch* b, const obr_pose* into_b) {
  enum { STEPS_ALONG_LINES = 16 };
  const obr_patch* patch = patch_of(a);
  OBR_EACH(border, patch->borders) {
    const obr_rim_point* points = &patch->points.items[border->first];
    bool is_straight = obr_parallel(points[0].tangent, points[1].tangent);
    double inset = obr_distance(points[0].at, points[1].at) * (is_straight ? 1e-3 : 0.12);
    for (uint32_t i = 1; i < (is_straight ? STEPS_ALONG_LINES : border->count - 1); i++) {
      const obr_rim_point* point = &points[is_straight ? 0 : i];
      obr_vec at = is_straight
                       ? obr_along(point->at, obr_sub(points[border->count - 1].at, point->at),
                                   (double)i / STEPS_ALONG_LINES)
                       : point->at;
      at = obr_along(at, obr_cross(point->normal, point->tangent), inset);
      if (covers(b, obr_pose_move(into_b, at)) && covers(a, at)) return true;
    }
  }
  return false;
}

static obr_span span_in_world(const obr_assembly* assembly, const placed_patch* p,
                              obr_vec direction) {
  const obr_pose* pose = &assembly->components.items[p->component].pose;
  obr_pose back = obr_pose_inverse(pose);
  obr_span span = obr_patch_span(p->body, p->patch, obr_pose_turn(&back, direction));
  return (obr_span){span.low + obr_dot(pose->origin, direction),
                    span.high + obr_dot(pose->origin, direction)};
}

static bool touch(const obr_assembly* assembly, const placed_patch* a, const placed_patch* b,
                  double tolerance) {
  obr_primitive turned = b->surface;
  turned.sense = -turned.sense;
  if (turned.kind == OBR_PLANE) turned.axis = obr_scale(turned.axis, -1);
  if (!obr_same_primitive(&a->surface, &turned, tolerance)) return false;
  if (turned.kind != OBR_PLANE) {
    obr_span first = span_in_world(assembly, a, turned.axis),
             second = span_in_world(assembly, b, turned.axis);
    return fmin(first.high, second.high) - fmax(first.low, second.low) > tolerance;
  }
  obr_pose from_world = obr_pose_inverse(&assembly->components.items[b->component].pose);
  obr_pose into_b = obr_pose_compose(&from_world, &assembly->components.items[a->component].pose),
           into_a = obr_pose_inverse(&into_b);
  return reaches_into(a, b, &into_b) || reaches_into(b, a, &into_a);
}

static obr_element element_of(const placed_patch* p) {
  return (obr_element){p->component, patch_of(p)->faces.items[0], patch_of(p)->surface};
}

static void add_contact(obr_assembly* assembly, const placed_patch* a, const placed_patch* b,
                        double tolerance) {
  obr_constraint contact = {
      .relation = a->surface.kind == OBR_CYLINDER ? OBR_CONCENTRIC : OBR_COINCIDENT,
      .elements = {element_of(a), element_of(b)},
      .side = obr_dot(a->surface.axis, b->surface.axis) > 0 ? OBR_ALIGNED : OBR_FACING};
  OBR_EACH(known, assembly->constraints) {
    if (known->elements[0].component == a->component &&
        known->elements[1].component == b->component &&
        obr_same_primitive(&known->elements[0].primitive, &contact.elements[0].primitive,
                           tolerance))
      return;
  }
  OBR_PUSH(assembly->constraints, contact);
}

static int by_low_x(const void* left, const void* right) {
  const placed_patch *a = left, *b = right;
  return a->box.low.x != b->box.low.x   ? OBR_COMPARE(a->box.low.x, b->box.low.x)
         : a->component != b->component ? OBR_COMPARE(a->component, b->component)
                                        : OBR_COMPARE(a->patch, b->patch);
}

static int by_parts(const void* left, const void* right) {
  const obr_element *a = ((const obr_constraint*)left)->elements,
                    *b = ((const obr_constraint*)right)->elements;
  for (int i = 0; i < 2; i++)
    if (a[i].component != b[i].component) return OBR_COMPARE(a[i].component, b[i].component);
  return a->shape != b->shape ? OBR_COMPARE(a->shape, b->shape)
                              : OBR_COMPARE(a[1].shape, b[1].shape);
}

typedef OBR_ARRAY(placed_patch) placed_patches;

static void add_patches(const obr_assembly* assembly, obr_id component, const obr_body* body,
                        placed_patches* all) {
  for (obr_id id = 1; id < body->patches.count; id++) {
    placed_patch p = {component, id, body,
                      obr_moved_primitive(&obr_patch_at(body, id)->surface,
                                          &assembly->components.items[component].pose),
                      obr_box_empty()};
    if (p.surface.kind != OBR_PLANE && p.surface.kind != OBR_CYLINDER && p.surface.kind != OBR_CONE)
      continue;
    obr_span x = span_in_world(assembly, &p, obr_vec_of(1, 0, 0)),
             y = span_in_world(assembly, &p, obr_vec_of(0, 1, 0)),
             z = span_in_world(assembly, &p, obr_vec_of(0, 0, 1));
    p.box = (obr_box){{x.low, y.low, z.low}, {x.high, y.high, z.high}};
    OBR_PUSH(*all, p);
  }
}

void obr_find_contacts(obr_assembly* assembly, double tolerance) {
  obr_bodies* bodies = OBR_NEW(obr_bodies, assembly->brep->shapes.count);
  placed_patches all = {0};
  for (obr_id c = 1; c < assembly->components.count; c++) {
    obr_bodies* own = &bodies[assembly->components.items[c].holder];
    if (!own->count) *own = obr_bodies_of(assembly, c);
    OBR_EACH(body, *own) add_patches(assembly, c, body, &all);
  }
  OBR_SORT(all, by_low_x);
  OBR_EACH(a, all) {
    for (const placed_patch* b = a + 1;
         b < all.items + all.count && b->box.low.x <= a->box.high.x + tolerance; b++) {
      bool apart = a->component == b->component || b->box.low.y > a->box.high.y + tolerance ||
                   a->box.low.y > b->box.high.y + tolerance ||
                   b->box.low.z > a->box.high.z + tolerance ||
                   a->box.low.z > b->box.high.z + tolerance;
      if (!apart && touch(assembly, a, b, tolerance))
        add_contact(assembly, a->component < b->component ? a : b,
                    a->component < b->component ? b : a, tolerance);
    }
  }
  OBR_SORT(assembly->constraints, by_parts);
  for (size_t i = 0; i < assembly->brep->shapes.count; i++) obr_bodies_free(&bodies[i]);
  free(bodies);
  free(all.items);
}
