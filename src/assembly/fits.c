/* Two matched sites fix a pose, and the other matches follow from it. So only pairs are tried, and
 * those of the base are looked up by their distance. */
#include "assembly/fits.h"

/* A fit of two or more must take in two of the first so many sites that face one way. */
enum { MOST_ANCHORS = 8 };

typedef struct {
  obr_id sites[2];
  double distance;
} site_pair;

typedef struct {
  const obr_sites *base, *own;
  double tolerance;
  OBR_ARRAY(site_pair) index;
  obr_interner seen;
  obr_fits fits;
} matcher;

static obr_vec offset_between(const obr_site* a, const obr_site* b) {
  return obr_radial(&a->wall.surface, b->wall.surface.origin);
}

static bool suit(const matcher* m, obr_match match) {
  const obr_primitive *own = &m->own->items[match.own].wall.surface,
                      *base = &m->base->items[match.base].wall.surface;
  return own->sense != base->sense && fabs(own->radius - base->radius) <= m->tolerance;
}

static void find_matches(const matcher* m, obr_fit* fit, obr_vec outward) {
  for (obr_id own = 0; own < m->own->count; own++) {
    const obr_site* site = &m->own->items[own];
    if (!obr_same_way(obr_pose_turn(&fit->pose, site->outward), obr_scale(outward, -1))) continue;
    obr_vec at = obr_pose_move(&fit->pose, site->wall.surface.origin);
    for (obr_id base = 0; base < m->base->count; base++) {
      const obr_site* other = &m->base->items[base];
      if (!suit(m, (obr_match){own, base}) || obr_dot(other->outward, outward) < 0.9999 ||
          obr_norm(obr_radial(&other->wall.surface, at)) > m->tolerance)
        continue;
      OBR_PUSH(fit->matches, (obr_match){own, base});
      break;
    }
  }
}

/* Pushes the part in until the first pair of planes meets. */
static void seat(const matcher* m, obr_fit* fit, obr_vec outward) {
  double lift = -INFINITY;
  fit->seat_end = -1;
  OBR_EACH(match, fit->matches) {
    for (int end = 0; end < 2; end++) {
      const obr_site_face *own = &m->own->items[match->own].ends[end],
                          *base = &m->base->items[match->base].ends[end];
      double needed = obr_dot(
          obr_sub(base->surface.origin, obr_pose_move(&fit->pose, own->surface.origin)), outward);
      if (!own->face || !base->face || needed <= lift + m->tolerance) continue;
      lift = needed;
      fit->seat = *match;
      fit->seat_end = end;
    }
  }
  if (fit->seat_end >= 0) fit->pose.origin = obr_along(fit->pose.origin, outward, lift);
}

/* Where a site begins. With no planes to meet, a pin goes in from there by its diameter. */
static obr_vec entry_of(const obr_site* site) {
  const obr_site_face* end =
      &site->ends[site->wall.surface.sense > 0 ? OBR_DEEP_END : OBR_OPEN_END];
  obr_vec on_axis = site->wall.surface.origin;
  return end->face ? obr_along(on_axis, site->outward,
                               obr_dot(obr_sub(end->surface.origin, on_axis), site->outward))
                   : on_axis;
}

static void add_fit(matcher* m, obr_match anchor, obr_vec own_across, obr_vec base_across,
                    bool is_single) {
  const obr_site *own = &m->own->items[anchor.own], *base = &m->base->items[anchor.base];
  obr_vec inward = obr_scale(base->outward, -1);
  obr_pose from = {{own_across, obr_cross(own->outward, own_across), own->outward}, entry_of(own)};
  obr_pose to = {{base_across, obr_cross(inward, base_across), inward},
                 obr_along(entry_of(base), inward, 2 * own->wall.surface.radius)};
  from = obr_pose_inverse(&from);
  obr_fit fit = {.pose = obr_pose_compose(&to, &from)};
  find_matches(m, &fit, base->outward);
  size_t before = obr_interner_count(&m->seen);
  if (is_single && fit.matches.count) {
    fit.matches.items[0] = anchor;
    fit.matches.count = 1;
  }
  if (!fit.matches.count ||
      obr_intern(&m->seen, fit.matches.items, fit.matches.count * sizeof(obr_match)) <= before) {
    free(fit.matches.items);
    return;
  }
  seat(m, &fit, base->outward);
  OBR_PUSH(m->fits, fit);
}

static int by_distance(const void* left, const void* right) {
  const site_pair *a = left, *b = right;
  return a->distance != b->distance   ? OBR_COMPARE(a->distance, b->distance)
         : a->sites[0] != b->sites[0] ? OBR_COMPARE(a->sites[0], b->sites[0])
                                      : OBR_COMPARE(a->sites[1], b->sites[1]);
}

static void index_pairs(matcher* m, double reach) {
  const obr_site* sites = m->base->items;
  for (obr_id a = 0; a < m->base->count; a++) {
    for (obr_id b = 0; b < a; b++) {
      double distance = obr_norm(offset_between(&sites[a], &sites[b]));
      if (distance <= reach && obr_same_way(sites[a].outward, sites[b].outward))
        OBR_PUSH(m->index, (site_pair){{a, b}, distance});
    }
  }
  OBR_SORT(m->index, by_distance);
}

static void try_pair(matcher* m, const site_pair* own) {
  size_t low = 0, high = m->index.count;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if (m->index.items[middle].distance < own->distance - m->tolerance)
      low = middle + 1;
    else
      high = middle;
  }
  obr_vec across =
      obr_unit(offset_between(&m->own->items[own->sites[0]], &m->own->items[own->sites[1]]));
  for (; low < m->index.count && m->index.items[low].distance <= own->distance + m->tolerance;
       low++) {
    for (int turn = 0; turn < 2; turn++) {
      obr_match first = {own->sites[0], m->index.items[low].sites[turn]},
                second = {own->sites[1], m->index.items[low].sites[!turn]};
      if (suit(m, first) && suit(m, second))
        add_fit(m, first, across,
                obr_unit(offset_between(&m->base->items[first.base], &m->base->items[second.base])),
                false);
    }
  }
}

static int by_matches(const void* left, const void* right) {
  const obr_fit *a = left, *b = right;
  if (a->matches.count != b->matches.count) return OBR_COMPARE(b->matches.count, a->matches.count);
  for (size_t i = 0; i < a->matches.count; i++) {
    obr_match p = a->matches.items[i], q = b->matches.items[i];
    if (p.base != q.base || p.own != q.own)
      return p.base != q.base ? OBR_COMPARE(p.base, q.base) : OBR_COMPARE(p.own, q.own);
  }
  return 0;
}

obr_fits obr_find_fits(const obr_sites* base, const obr_sites* own, double tolerance) {
  matcher m = {.base = base, .own = own, .tolerance = tolerance};
  OBR_ARRAY(site_pair) anchors = {0};
  double reach = 0;
  for (obr_id b = 0; b < own->count; b++) {
    size_t before = anchors.count, earlier = 0;
    for (obr_id a = 0; a < b; a++) {
      double distance = obr_norm(offset_between(&own->items[a], &own->items[b]));
      if (obr_same_way(own->items[a].outward, own->items[b].outward) && ++earlier &&
          distance > tolerance)
        OBR_PUSH(anchors, (site_pair){{a, b}, distance});
    }
    if (earlier >= MOST_ANCHORS) anchors.count = before;
  }
  OBR_EACH(pair, anchors) reach = fmax(reach, pair->distance + tolerance);
  index_pairs(&m, reach);
  OBR_EACH(pair, anchors) try_pair(&m, pair);
  for (obr_id a = 0; a < own->count && a < 4 * MOST_ANCHORS; a++)
    for (obr_id b = 0; b < base->count; b++)
      if (suit(&m, (obr_match){a, b}))
        add_fit(&m, (obr_match){a, b}, obr_across(own->items[a].outward),
                obr_across(base->items[b].outward), true);
  OBR_SORT(m.fits, by_matches);
  free(anchors.items);
  free(m.index.items);
  obr_interner_free(&m.seen);
  return m.fits;
}

void obr_fits_free(obr_fits* fits) {
  OBR_EACH(fit, *fits) free(fit->matches.items);
  free(fits->items);
}
