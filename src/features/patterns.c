/* Like holes at an even pitch, in a row or on a circle. */
#include "features/recogniser.h"

enum { NEIGHBOURS = 4, LEAST_HOLES = 3 };

typedef struct {
  obr_id id;
  obr_vec at;
  double key; /* its place along the direction that the holes are sorted by */
  size_t nearest[NEIGHBOURS], nearest_count;
  bool in_row, in_circle;
} hole;

typedef struct {
  obr_recogniser* r;
  OBR_ARRAY(hole) holes;
  obr_vec axis, sorted_along;
  double tolerance;
} family;

static int by_key(const void* a, const void* b) {
  return OBR_COMPARE(((const hole*)a)->key, ((const hole*)b)->key);
}

static hole* hole_at(const family* f, obr_vec at) {
  double key = obr_dot(at, f->sorted_along);
  size_t low = 0, high = f->holes.count;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if (f->holes.items[middle].key < key - f->tolerance)
      low = middle + 1;
    else
      high = middle;
  }
  for (; low < f->holes.count && f->holes.items[low].key <= key + f->tolerance; low++)
    if (obr_distance(f->holes.items[low].at, at) <= f->tolerance) return &f->holes.items[low];
  return NULL;
}

static void find_nearest(const family* f, size_t index) {
  hole *all = f->holes.items, *h = &all[index];
  double distances[NEIGHBOURS] = {0};
  for (int way = -1; way <= 1; way += 2) {
    for (size_t i = index + (size_t)way; i < f->holes.count; i += (size_t)way) {
      bool is_full = h->nearest_count == NEIGHBOURS;
      if (is_full && fabs(all[i].key - h->key) > distances[NEIGHBOURS - 1]) break;
      double distance = obr_distance(all[i].at, h->at);
      if (distance <= 2 * f->tolerance || (is_full && distance >= distances[NEIGHBOURS - 1]))
        continue;
      size_t place = is_full ? NEIGHBOURS - 1 : h->nearest_count++;
      for (; place && distances[place - 1] > distance; place--) {
        distances[place] = distances[place - 1];
        h->nearest[place] = h->nearest[place - 1];
      }
      distances[place] = distance;
      h->nearest[place] = i;
    }
  }
}

/* The hole after `a` and `b`, if the way turns by `angle` at each. */
static hole* next_hole(const family* f, const hole* a, const hole* b, double angle) {
  obr_vec step = obr_sub(b->at, a->at);
  return hole_at(
      f, obr_along(obr_along(b->at, step, cos(angle)), obr_cross(f->axis, step), sin(angle)));
}

typedef OBR_ARRAY(hole*) chain;

static chain follow(const family* f, hole* first, hole* second, double angle) {
  chain found = {0};
  OBR_PUSH(found, first);
  for (hole* h = second; h && h != first && found.count < f->holes.count;
       h = next_hole(f, found.items[found.count - 2], h, angle))
    OBR_PUSH(found, h);
  return found;
}

static void add_pattern(const family* f, const chain* holes, double angle) {
  obr_manufacturing_feature pattern = {.kind =
                                           angle > 0 ? OBR_CIRCULAR_PATTERN : OBR_LINEAR_PATTERN,
                                       .extent = f->r->found.items[holes->items[0]->id].extent};
  obr_vec first = holes->items[0]->at, step = obr_sub(holes->items[1]->at, first);
  double* sizes = pattern.extent.sizes;
  sizes[OBR_PITCH] = obr_norm(step);
  sizes[OBR_ANGLE] = fabs(angle);
  if (angle > 0) {
    sizes[OBR_RADIUS] = sizes[OBR_PITCH] / 2 / sin(fabs(angle) / 2);
    pattern.extent.opening =
        obr_along(obr_along(first, step, 0.5), obr_cross(f->axis, step), 0.5 / tan(angle / 2));
  } else {
    sizes[OBR_FEATURE_LENGTH] = obr_distance(first, holes->items[holes->count - 1]->at);
    pattern.extent.opening = obr_scale(obr_add(first, holes->items[holes->count - 1]->at), 0.5);
  }
  OBR_EACH(h, *holes) {
    OBR_PUSH(pattern.parts, (*h)->id);
    *(angle > 0 ? &(*h)->in_circle : &(*h)->in_row) = true;
  }
  OBR_SORT(pattern.parts, obr_compare_ids);
  OBR_PUSH(f->r->made, pattern);
}

/* Diagonals of a grid are left out: a row's pitch is the least, or at right angles to the least. */
static void try_row(const family* f, hole* first, hole* second) {
  obr_vec step = obr_sub(second->at, first->at),
          least = obr_sub(f->holes.items[first->nearest[0]].at, first->at);
  bool is_short = obr_norm(step) <= obr_norm(least) + f->tolerance ||
                  fabs(obr_dot(obr_unit(step), least)) <= f->tolerance;
  if (second < first || !is_short || next_hole(f, second, first, 0)) return;
  chain row = follow(f, first, second, 0);
  if (row.count >= LEAST_HOLES) add_pattern(f, &row, 0);
  free(row.items);
}

/* Any three holes lie on a circle, so it must be full or longer; and a grid's cells do not count.
 */
static void try_circle(const family* f, hole* a, hole* b, const hole* c) {
  obr_vec in = obr_sub(b->at, a->at), out = obr_sub(c->at, b->at);
  double angle = atan2(obr_dot(obr_cross(in, out), f->axis), obr_dot(in, out));
  if (a->in_circle || b->in_circle || angle < 0.01 ||
      fabs(obr_norm(in) - obr_norm(out)) > f->tolerance)
    return;
  chain ring = follow(f, a, b, angle);
  bool is_full = fabs((double)ring.count * angle - 2 * M_PI) < angle / 2, all_in_rows = true;
  OBR_EACH(h, ring) all_in_rows &= (*h)->in_row;
  if (ring.count >= (is_full ? LEAST_HOLES : LEAST_HOLES + 2) &&
      (is_full || !next_hole(f, b, a, -angle)) &&
      (!all_in_rows || f->holes.count <= ring.count + 1))
    add_pattern(f, &ring, angle);
  free(ring.items);
}

static void search(family* f) {
  OBR_SORT(f->holes, by_key);
  hole* all = f->holes.items;
  for (size_t i = 0; i < f->holes.count; i++) find_nearest(f, i);
  OBR_EACH(h, f->holes) {
    for (size_t i = 0; i < h->nearest_count; i++) try_row(f, h, &all[h->nearest[i]]);
  }
  OBR_EACH(h, f->holes) {
    for (size_t i = 0; i < h->nearest_count; i++)
      for (size_t k = 0; k < h->nearest_count; k++)
        if (i != k) try_circle(f, &all[h->nearest[i]], h, &all[h->nearest[k]]);
  }
}

static bool are_alike(const obr_extent* a, const obr_extent* b, double tolerance) {
  for (int i = 0; i < OBR_DIMENSIONS; i++)
    if (fabs(a->sizes[i] - b->sizes[i]) > tolerance) return false;
  return a->through == b->through && obr_dot(a->direction, b->direction) > 0.9999 &&
         fabs(obr_dot(obr_sub(a->opening, b->opening), a->direction)) <= tolerance;
}

void obr_find_patterns(obr_recogniser* r) {
  bool* taken = OBR_NEW(bool, r->found.count);
  OBR_EACH(made, r->made) {
    if (made->kind == OBR_COUNTERBORED_HOLE) taken[made->parts.items[1]] = true;
  }
  for (obr_id id = 1; id < r->found.count; id++) {
    const obr_extent* first = &r->found.items[id].extent;
    if (taken[id] || r->found.items[id].kind != OBR_HOLE) continue;
    /* Askew to the stock, so that the holes of a row get different keys. */
    obr_vec askew = obr_along(obr_along(r->stock.normals[0], r->stock.normals[2], 0.737),
                              r->stock.normals[4], 0.419);
    family f = {.r = r,
                .axis = first->direction,
                .sorted_along = obr_unit(askew),
                .tolerance = 10 * r->body.tolerance};
    for (obr_id other = id; other < r->found.count; other++) {
      const obr_candidate* c = &r->found.items[other];
      if (taken[other] || c->kind != OBR_HOLE || !are_alike(first, &c->extent, f.tolerance))
        continue;
      taken[other] = true;
      OBR_PUSH(f.holes, (hole){.id = other,
                               .at = c->extent.opening,
                               .key = obr_dot(c->extent.opening, f.sorted_along)});
    }
    if (f.holes.count >= LEAST_HOLES) search(&f);
    free(f.holes.items);
  }
  free(taken);
}
