#include "model/census.h"

static uint64_t saturating_sum(uint64_t a, uint64_t b) {
  return a + b > INT64_MAX ? INT64_MAX : a + b;
}

static bool is_compound(const obr_brep* brep, obr_id shape) {
  return obr_shape_at(brep, shape)->kind == OBR_COMPOUND;
}

static void list_children_first(const obr_brep* brep, obr_id compound, bool* seen, obr_ids* order) {
  if (seen[compound]) return;
  seen[compound] = true;
  OBR_EACH_LINK(link, brep, compound) {
    if (is_compound(brep, link->shape)) list_children_first(brep, link->shape, seen, order);
  }
  OBR_PUSH(*order, compound);
}

static void spread(const obr_brep* brep, obr_id shape, uint64_t* counts) {
  OBR_EACH_LINK(link, brep, shape) {
    if (is_compound(brep, link->shape)) {
      counts[link->shape] = saturating_sum(counts[link->shape], counts[shape]);
    } else if (!counts[link->shape]) {
      counts[link->shape] = counts[shape];
      spread(brep, link->shape, counts);
    }
  }
}

uint64_t* obr_brep_placed_counts(const obr_brep* brep) {
  uint64_t* counts = OBR_NEW(uint64_t, brep->shapes.count);
  if (!brep->root) return counts;
  bool* seen = OBR_NEW(bool, brep->shapes.count);
  obr_ids order = {0};
  list_children_first(brep, brep->root, seen, &order);
  counts[brep->root] = 1;
  while (order.count) spread(brep, order.items[--order.count], counts);
  free(order.items);
  free(seen);
  return counts;
}

obr_census obr_brep_census(const obr_brep* brep) {
  obr_census census = {0};
  uint64_t* counts = obr_brep_placed_counts(brep);
  for (obr_id id = 1; id < brep->shapes.count; id++) {
    if (!counts[id]) continue;
    obr_shape_kind kind = obr_shape_at(brep, id)->kind;
    const obr_measures* measures = obr_measures_of(brep, id);
    census.distinct[kind]++;
    census.placed[kind] = saturating_sum(census.placed[kind], counts[id]);
    if (kind == OBR_SOLID) census.volume += (double)counts[id] * measures->volume;
    if (kind == (brep->detail == OBR_DETAIL_STRUCTURE ? OBR_SOLID : OBR_FACE))
      census.area += (double)counts[id] * measures->area;
  }
  free(counts);
  return census;
}

uint64_t obr_census_placed_total(const obr_census* census) {
  uint64_t total = 0;
  for (int kind = 0; kind < OBR_SHAPE_KINDS; kind++)
    total = saturating_sum(total, census->placed[kind]);
  return total;
}

static void gather(const obr_brep* brep, obr_id shape, obr_shape_kind kind, obr_ids* found) {
  if (obr_shape_at(brep, shape)->kind == kind) {
    OBR_PUSH(*found, shape);
    return;
  }
  OBR_EACH_LINK(link, brep, shape) {
    if (!is_compound(brep, link->shape)) gather(brep, link->shape, kind, found);
  }
}

void obr_collect(const obr_brep* brep, obr_id shape, obr_shape_kind kind, obr_ids* found) {
  obr_ids all = {0};
  gather(brep, shape, kind, &all);
  OBR_SORT(all, obr_compare_ids);
  for (size_t i = 0; i < all.count; i++)
    if (!i || all.items[i] != all.items[i - 1]) OBR_PUSH(*found, all.items[i]);
  free(all.items);
}

static void place(const obr_brep* brep, obr_id compound, const obr_pose* above, obr_ids* path,
                  obr_placement_fn visit, void* context) {
  obr_pose pose = obr_pose_compose(above, obr_pose_of(brep, compound));
  OBR_PUSH(*path, compound);
  bool holds_shapes = false;
  OBR_EACH_LINK(link, brep, compound) holds_shapes |= !is_compound(brep, link->shape);
  if (holds_shapes) visit(context, path, &pose);
  OBR_EACH_LINK(link, brep, compound) {
    if (is_compound(brep, link->shape)) place(brep, link->shape, &pose, path, visit, context);
  }
  path->count--;
}

void obr_each_placement(const obr_brep* brep, obr_placement_fn visit, void* context) {
  obr_pose identity = obr_pose_identity();
  obr_ids path = {0};
  place(brep, brep->root, &identity, &path, visit, context);
  free(path.items);
}
