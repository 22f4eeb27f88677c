#include "model/primitive.h"

static const obr_rim_point* most_turned(const obr_rim_points* points, obr_vec normal) {
  const obr_rim_point* best = points->items;
  OBR_EACH(point, *points) {
    if (obr_norm(obr_cross(point->normal, normal)) > obr_norm(obr_cross(best->normal, normal)))
      best = point;
  }
  return best;
}

static bool fits(const obr_primitive* p, const obr_rim_points* points, double tolerance) {
  OBR_EACH(point, *points) {
    obr_vec radial = obr_radial(p, point->at);
    bool flat = p->kind == OBR_PLANE;
    double off =
        flat ? obr_dot(obr_sub(point->at, p->origin), p->axis) : obr_norm(radial) - p->radius;
    if (fabs(off) > tolerance ||
        obr_norm(obr_cross(point->normal, flat ? p->axis : obr_unit(radial))) > 2e-3)
      return false;
  }
  return true;
}

static void fit(obr_primitive* p, const obr_rim_points* points, double tolerance) {
  const obr_rim_point *a = &points->items[points->count - 1], *b = most_turned(points, a->normal);
  obr_primitive guess = {
      .kind = OBR_PLANE, .geometry = p->geometry, .origin = a->at, .axis = a->normal};
  if (obr_norm(a->normal) == 0) return;
  if (obr_norm(obr_cross(a->normal, b->normal)) > 2e-3) {
    obr_vec turn = obr_sub(b->normal, a->normal);
    double radius = obr_dot(obr_sub(b->at, a->at), turn) / obr_dot(turn, turn);
    guess.kind = OBR_CYLINDER;
    guess.axis = obr_unit(obr_cross(a->normal, b->normal));
    guess.origin = obr_along(a->at, a->normal, -radius);
    guess.radius = fabs(radius);
  }
  if (fits(&guess, points, tolerance)) *p = guess;
}

/* Normals spread on a bulge and converge in a hollow. A torus is judged across its tube. */
static int sense_of(const obr_primitive* p, const obr_rim_points* points) {
  obr_vec mean = {0};
  OBR_EACH(point, *points) mean = obr_along(mean, point->at, 1 / (double)points->count);
  double spread = 0;
  OBR_EACH(point, *points) {
    obr_vec away = obr_has_axis(p) ? obr_radial(p, point->at)
                                   : obr_sub(point->at, p->kind == OBR_SPHERE ? p->origin : mean);
    if (p->kind == OBR_TORUS)
      away = obr_along(obr_sub(point->at, p->origin), obr_unit(away), -p->radius);
    spread += obr_dot(away, point->normal);
  }
  return spread < 0 ? -1 : 1;
}

obr_primitive obr_primitive_of(const obr_brep* brep, obr_id face, const obr_rim_points* points,
                               double tolerance) {
  obr_primitive p = {.kind = OBR_BSPLINE_SURFACE,
                     .geometry = obr_untrimmed(brep, obr_shape_at(brep, face)->geometry)};
  if (!points->count) return p;
  obr_geometry_kind kind = obr_geometry_at(brep, p.geometry)->kind;
  if (kind >= OBR_PLANE && kind <= OBR_TORUS) {
    const double *values = obr_values(brep, p.geometry), *scalars = obr_scalars(brep, p.geometry);
    p.kind = kind;
    p.origin = obr_vec_load(values);
    p.axis = obr_vec_load(values + 9);
    if (kind != OBR_PLANE) p.radius = scalars[0];
    if (kind == OBR_CONE || kind == OBR_TORUS) p.minor = scalars[1];
  } else {
    fit(&p, points, tolerance);
  }
  const obr_rim_point* any = &points->items[points->count - 1];
  if (p.kind == OBR_CONE) {
    p.origin = obr_along(p.origin, p.axis, -p.radius / tan(p.minor));
    p.radius = 0;
    p.minor = fabs(p.minor);
  }
  if (obr_dot(p.axis, p.kind == OBR_PLANE  ? any->normal
                      : p.kind == OBR_CONE ? obr_sub(any->at, p.origin)
                                           : p.axis) < 0)
    p.axis = obr_scale(p.axis, -1);
  if (p.kind != OBR_PLANE) p.sense = sense_of(&p, points);
  return p;
}

bool obr_coaxial(const obr_primitive* a, const obr_primitive* b, double tolerance) {
  return obr_has_axis(a) && obr_has_axis(b) && obr_parallel(a->axis, b->axis) &&
         obr_norm(obr_radial(a, b->origin)) <= tolerance;
}

bool obr_same_primitive(const obr_primitive* a, const obr_primitive* b, double tolerance) {
  if (a->kind != b->kind || fabs(a->radius - b->radius) > tolerance) return false;
  if (a->kind == OBR_BSPLINE_SURFACE) return a->geometry && a->geometry == b->geometry;
  bool concentric = obr_distance(a->origin, b->origin) <= tolerance;
  bool same_way = obr_same_way(a->axis, b->axis);
  if (a->sense != b->sense) return false;
  switch (a->kind) {
  case OBR_PLANE:
    return same_way && fabs(obr_dot(obr_sub(a->origin, b->origin), a->axis)) <= tolerance;
  case OBR_CYLINDER: return obr_coaxial(a, b, tolerance);
  case OBR_CONE: return same_way && concentric && fabs(a->minor - b->minor) < 2e-4;
  case OBR_TORUS:
    return concentric && obr_parallel(a->axis, b->axis) && fabs(a->minor - b->minor) <= tolerance;
  default: return concentric;
  }
}

obr_primitive obr_moved_primitive(const obr_primitive* primitive, const obr_pose* pose) {
  obr_primitive moved = *primitive;
  moved.origin = obr_pose_move(pose, primitive->origin);
  moved.axis = obr_pose_turn(pose, primitive->axis);
  return moved;
}
