/* Fillets, chamfers and countersinks: faces that stand in for an edge. */
#include "features/recogniser.h"

/* A cone at the mouth of a hole is a countersink if it widens it by this much, else a chamfer. */
static const double least_countersink = 1.25;

static void add_blend(obr_recogniser* r, obr_id patch, obr_feature_kind kind, obr_extent extent) {
  r->states[patch].blend = kind == OBR_FILLET ? OBR_BLEND_FILLET : OBR_BLEND_CHAMFER;
  obr_candidate blend = {.kind = kind, .extent = extent};
  OBR_PUSH(blend.patches, patch);
  obr_add_candidate(r, blend);
}

/* Tangent to a neighbour along both of its sides, through less than a half turn. */
static bool is_rolled(const obr_recogniser* r, obr_id id) {
  const obr_patch* patch = obr_patch_at(&r->body, id);
  const obr_primitive* s = &patch->surface;
  obr_vec first = {0};
  OBR_EACH(border, patch->borders) {
    if (border->convexity != OBR_SMOOTH || border->other == id) continue;
    const obr_rim_point* at = obr_border_middle(patch, border);
    const obr_primitive* other = obr_surface_of(r, border->other);
    obr_vec outward = obr_unit(obr_radial(s, at->at));
    if (s->kind == OBR_CYLINDER && other->kind == OBR_CYLINDER && other->radius < s->radius &&
        obr_parallel(s->axis, other->axis))
      continue;
    if (fabs(obr_dot(at->tangent, s->kind == OBR_TORUS ? obr_cross(s->axis, outward) : s->axis)) <
        0.99)
      continue;
    obr_vec across = s->kind == OBR_TORUS
                         ? obr_vec_of(obr_dot(at->normal, outward), obr_dot(at->normal, s->axis), 0)
                         : at->normal;
    if (obr_norm(first) == 0)
      first = across;
    else if (fabs(obr_dot(first, across)) < 0.99)
      return s->kind == OBR_TORUS || obr_patch_sweep(patch) < M_PI;
  }
  return false;
}

/* A corner or a stretch of free form between fillets, no larger than they are. */
static bool joins_fillets(const obr_recogniser* r, obr_id patch) {
  obr_ids fillets = {0};
  double area = 0;
  bool smooth = true;
  OBR_EACH_BORDER(border, r, patch) {
    smooth &= border->convexity == OBR_SMOOTH;
    if (obr_is_fillet(r, border->other)) obr_ids_include(&fillets, border->other);
  }
  OBR_EACH(fillet, fillets) area += obr_patch_at(&r->body, *fillet)->area;
  free(fillets.items);
  return smooth && fillets.count >= 2 && obr_patch_at(&r->body, patch)->area < area;
}

static void find_fillets(obr_recogniser* r) {
  for (int corners = 0; corners < 2; corners++) {
    OBR_EACH_PATCH(patch, r) {
      const obr_primitive* s = obr_surface_of(r, patch);
      if (corners
              ? (s->kind == OBR_SPHERE || s->kind == OBR_BSPLINE_SURFACE) && joins_fillets(r, patch)
              : (s->kind == OBR_CYLINDER || s->kind == OBR_TORUS) && is_rolled(r, patch))
        add_blend(r, patch, OBR_FILLET,
                  (obr_extent){.sizes[OBR_RADIUS] = s->kind == OBR_TORUS ? s->minor : s->radius});
    }
  }
}

static double breadth(const obr_recogniser* r, obr_id patch, obr_vec direction) {
  obr_span span = obr_patch_span(&r->body, patch, direction);
  return span.high - span.low;
}

/* The width is the longer leg, and the angle is that to the face that this leg lay in. */
static obr_extent chamfer_of(double leg, double other_leg) {
  return (obr_extent){.sizes = {[OBR_WIDTH] = fmax(leg, other_leg),
                                [OBR_ANGLE] = atan2(fmin(leg, other_leg), fmax(leg, other_leg))}};
}

static bool cuts_corner(obr_vec normal, obr_vec a, obr_vec b) {
  return obr_dot(normal, a) > 0.25 && obr_dot(normal, b) > 0.25 && obr_square(a, b) &&
         obr_square(normal, obr_cross(a, b));
}

static void add_flat_chamfer(obr_recogniser* r, obr_id patch, obr_vec a, obr_vec b) {
  obr_extent extent = chamfer_of(breadth(r, patch, a), breadth(r, patch, b));
  extent.sizes[OBR_FEATURE_LENGTH] = breadth(r, patch, obr_cross(a, b));
  add_blend(r, patch, OBR_CHAMFER, extent);
}

/* Along an edge of the stock, even if other features have taken the faces beside it. */
static bool try_stock_chamfer(obr_recogniser* r, obr_id patch) {
  const obr_stock* stock = &r->stock;
  const obr_primitive* s = obr_surface_of(r, patch);
  for (int a = 0; a < 6 && r->states[patch].on_hull; a++) {
    for (int b = a + 1; b < 6; b++) {
      if (!cuts_corner(s->axis, stock->normals[a], stock->normals[b])) continue;
      double cosine = obr_dot(s->axis, stock->normals[a]),
             sine = obr_dot(s->axis, stock->normals[b]);
      if (fabs(cosine - sine) > 1e-3) continue;
      double leg = stock->offsets[a] + stock->offsets[b] - obr_dot(s->origin, s->axis) / cosine +
                   r->body.tolerance;
      if (leg > stock->offsets[a] + stock->offsets[a ^ 1] ||
          leg > stock->offsets[b] + stock->offsets[b ^ 1])
        continue;
      add_flat_chamfer(r, patch, stock->normals[a], stock->normals[b]);
      return true;
    }
  }
  return false;
}

/* Between two faces at right angles, and narrower than what is left of either. In or beside a
 * hollow, a sloping face is more likely a wall, unless it is very narrow, or even and stopped at
 * both ends. */
static void try_flat_chamfer(obr_recogniser* r, obr_id patch, obr_convexity convexity) {
  obr_vec normal = obr_surface_of(r, patch)->axis;
  obr_ids sides = {0};
  OBR_EACH_BORDER(border, r, patch) {
    if (border->convexity == convexity && obr_is_flat(r, border->other) &&
        obr_dot(obr_surface_of(r, border->other)->axis, normal) > 0.25)
      obr_ids_include(&sides, border->other);
  }
  OBR_EACH(first, sides) {
    OBR_EACH(second, sides) {
      obr_vec a = obr_surface_of(r, *first)->axis, b = obr_surface_of(r, *second)->axis;
      if (r->states[patch].blend || !cuts_corner(normal, a, b)) continue;
      int stops = 0;
      OBR_EACH_BORDER(border, r, patch) stops += obr_binds(r, patch, border);
      bool is_even = fabs(obr_dot(normal, a) - obr_dot(normal, b)) < 1e-3;
      double margin = stops && !(is_even && stops > 1) ? 8 : 1;
      if (margin * breadth(r, patch, a) >= breadth(r, *second, a) ||
          margin * breadth(r, patch, b) >= breadth(r, *first, b))
        continue;
      add_flat_chamfer(r, patch, a, b);
      r->states[patch].breaks_edge = convexity == OBR_CONVEX;
    }
  }
  free(sides.items);
}

static obr_id cylinder_beside(const obr_recogniser* r, obr_id cone) {
  const obr_primitive* s = obr_surface_of(r, cone);
  obr_id cylinder = 0;
  OBR_EACH_BORDER(border, r, cone) {
    const obr_primitive* other = obr_surface_of(r, border->other);
    if (border->convexity == OBR_CONCAVE) return 0;
    if (border->convexity == OBR_CONVEX && other->kind == OBR_CYLINDER &&
        other->sense == s->sense && obr_coaxial(other, s, r->body.tolerance))
      cylinder = border->other;
  }
  return cylinder;
}

static void try_conical_chamfer(obr_recogniser* r, obr_id patch) {
  const obr_primitive* s = obr_surface_of(r, patch);
  obr_id cylinder = cylinder_beside(r, patch);
  if (!cylinder) return;
  obr_span radii = obr_patch_radii(obr_patch_at(&r->body, patch));
  double height = (radii.high - radii.low) / tan(s->minor);
  if (s->sense < 0 && radii.high > least_countersink * radii.low &&
      obr_patch_sweep(obr_patch_at(&r->body, patch)) > 1.5 * M_PI)
    r->states[patch].blend = OBR_BLEND_COUNTERSINK;
  else if (radii.low > 0.4 * radii.high && s->minor > 0.17 &&
           height < 2 * breadth(r, cylinder, s->axis))
    add_blend(r, patch, OBR_CHAMFER, chamfer_of(radii.high - radii.low, height));
}

void obr_find_blends(obr_recogniser* r) {
  find_fillets(r);
  OBR_EACH_PATCH(patch, r) {
    if (obr_is_flat(r, patch) && !try_stock_chamfer(r, patch)) {
      try_flat_chamfer(r, patch, OBR_CONVEX);
      try_flat_chamfer(r, patch, OBR_CONCAVE);
    }
    if (obr_surface_of(r, patch)->kind == OBR_CONE) try_conical_chamfer(r, patch);
  }
}

void obr_find_countersinks(obr_recogniser* r) {
  OBR_EACH_PATCH(patch, r) {
    if (r->states[patch].blend != OBR_BLEND_COUNTERSINK) continue;
    obr_id hole = r->states[cylinder_beside(r, patch)].owner;
    if (r->found.items[hole].kind != OBR_HOLE || !hole || r->states[patch].owner) continue;
    OBR_PUSH(r->found.items[hole].patches, patch);
    r->states[patch].owner = hole;
  }
}
