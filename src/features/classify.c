/* Names a convex hollow by where it is open. */
#include "features/volume.h"

/* A face counts as a floor if it leans further than this sine towards the tool; less is draft. */
static const double draft = 0.35;

/* Whether the walls surround `axis`, with nothing in the way of a tool that comes from there. */
static bool encloses(const obr_recogniser* r, const obr_ids* patches, obr_vec axis,
                     bool* has_floor) {
  OBR_ARRAY(obr_vec) normals = {0};
  bool overhangs = false;
  *has_floor = false;
  OBR_EACH(patch, *patches) {
    OBR_EACH_POINT(point, r, *patch) {
      double lean = obr_dot(point->normal, axis);
      overhangs |= lean < -0.05;
      *has_floor |= lean > draft;
      if (lean <= draft || obr_surface_of(r, *patch)->kind == OBR_CONE)
        OBR_PUSH(normals, point->normal);
      if (obr_is_flat(r, *patch)) break;
    }
  }
  bool closed = !overhangs && obr_covered_angle(normals.items, normals.count, axis) > M_PI + 0.02;
  free(normals.items);
  unsigned touched = closed ? obr_sides_touched(r, patches) : 0;
  /* Walls that break out of the stock's flank, like a dovetail's, do not close. */
  for (int side = 0; side < 6; side++)
    closed &= !(touched >> side & 1 && obr_square(r->stock.normals[side], axis));
  return closed;
}

static obr_id bore_of(const obr_recogniser* r, const obr_ids* patches, obr_vec axis) {
  obr_id bore = 0;
  OBR_EACH(patch, *patches) {
    const obr_primitive* s = obr_surface_of(r, *patch);
    if (s->kind == OBR_SPHERE || (s->kind == OBR_PLANE && obr_parallel(s->axis, axis))) continue;
    if (!obr_has_axis(s) || !obr_parallel(s->axis, axis) ||
        (bore && !obr_coaxial(s, obr_surface_of(r, bore), r->body.tolerance)))
      return 0;
    if (s->kind != OBR_TORUS &&
        (!bore || (s->kind == OBR_CYLINDER && obr_surface_of(r, bore)->kind == OBR_CONE)))
      bore = *patch;
  }
  return bore;
}

static bool try_enclosed(const obr_recogniser* r, obr_candidate* c, obr_vec axis) {
  bool has_floor = false;
  if (obr_norm(axis) == 0 || !encloses(r, &c->patches, axis, &has_floor)) return false;
  c->bore = bore_of(r, &c->patches, axis);
  /* A lone cone is open unless it reaches its tip. */
  if (c->bore && c->patches.count == 1)
    has_floor = obr_patch_radii(obr_patch_at(&r->body, c->bore)).low <= r->body.tolerance;
  c->kind = has_floor && !c->bore ? OBR_POCKET : OBR_HOLE;
  c->extent = (obr_extent){.direction = axis, .through = !has_floor};
  return true;
}

static bool name_enclosed(const obr_recogniser* r, obr_candidate* c) {
  if (try_enclosed(r, c, obr_common_direction(r, &c->patches, false))) return true;
  OBR_EACH(patch, c->patches) {
    const obr_primitive* s = obr_surface_of(r, *patch);
    if (obr_is_fillet(r, *patch) || s->kind == OBR_BSPLINE_SURFACE || s->kind == OBR_SPHERE)
      continue;
    if (try_enclosed(r, c, s->axis) ||
        (s->kind == OBR_CYLINDER && try_enclosed(r, c, obr_scale(s->axis, -1))))
      return true;
  }
  return false;
}

/* Of the open sides, the one that a tool reaches the bottom from soonest, a floor being best. */
static obr_vec approach(const obr_recogniser* r, const obr_ids* patches, unsigned sides) {
  obr_vec best = {0};
  double least = INFINITY;
  for (int side = 0; side < 6; side++) {
    if (!(sides >> side & 1)) continue;
    obr_vec direction = r->stock.normals[side];
    obr_span span = obr_span_of(r, patches, direction);
    bool has_floor = false;
    OBR_EACH(patch, *patches)
      has_floor |=
          obr_is_flat(r, *patch) && obr_dot(obr_surface_of(r, *patch)->axis, direction) > 0.9999;
    double cost =
        span.high - span.low + r->body.size * (!has_floor + 2 * (int)(sides >> (side ^ 1) & 1));
    if (cost < least - r->body.tolerance) {
      least = cost;
      best = direction;
    }
  }
  return best;
}

static size_t count_facing_walls(const obr_recogniser* r, const obr_ids* patches, size_t* walls) {
  size_t facing = 0;
  *walls = 0;
  OBR_EACH(a, *patches) {
    bool faces_another = false;
    OBR_EACH(b, *patches)
      faces_another |= obr_is_flat(r, *a) && obr_is_flat(r, *b) &&
                       obr_dot(obr_surface_of(r, *a)->axis, obr_surface_of(r, *b)->axis) < -0.9999;
    facing += faces_another;
    *walls += obr_is_flat(r, *a);
  }
  return facing;
}

static void name_open(const obr_recogniser* r, obr_candidate* c) {
  obr_volume volume = {0};
  obr_volume_add(&volume, r, &c->patches);
  unsigned touched = obr_sides_touched(r, &c->patches),
           sides = obr_sides_reached(&volume, r) | touched;
  sides &= ~obr_sides_blocked(&volume, r, &c->patches, sides & ~touched);
  free(volume.items);
  int count = __builtin_popcount(sides);
  bool through = sides & sides >> 1 & 025;
  size_t walls = 0, facing = count_facing_walls(r, &c->patches, &walls);
  /* Two cheeks and a curved bottom are the mark of a disc cutter. */
  bool is_sawn = facing == 2 && walls == 2 && c->patches.count == 3;
  c->kind = count <= 1                          ? (is_sawn ? OBR_SLOT : OBR_POCKET)
            : count == 2                        ? (through ? OBR_HOLE : OBR_SLOT)
            : (count == 3 && through) || facing ? OBR_SLOT
                                                : OBR_STEP;
  c->extent = (obr_extent){.through = through, .direction = approach(r, &c->patches, sides)};
  if (c->kind == OBR_HOLE) c->bore = bore_of(r, &c->patches, c->extent.direction);
  if (c->kind == OBR_POCKET && (c->bore = bore_of(r, &c->patches, c->extent.direction)))
    c->kind = OBR_HOLE;
}

obr_id obr_add_hollow(obr_recogniser* r, obr_ids patches) {
  obr_candidate c = {.patches = patches};
  if (!name_enclosed(r, &c)) name_open(r, &c);
  OBR_EACH(patch, c.patches) {
    if (!c.floor && obr_is_flat(r, *patch) &&
        obr_dot(obr_surface_of(r, *patch)->axis, c.extent.direction) > 0.9999)
      c.floor = *patch;
  }
  return obr_add_candidate(r, c);
}
