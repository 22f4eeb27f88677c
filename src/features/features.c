/* Runs the rules on each body, and gathers what they find. */
#include "features/recogniser.h"

obr_id obr_add_candidate(obr_recogniser* r, obr_candidate candidate) {
  obr_id id = (obr_id)r->found.count;
  OBR_PUSH(r->found, candidate);
  OBR_EACH(patch, candidate.patches) {
    if (!r->states[*patch].owner) r->states[*patch].owner = id;
  }
  return id;
}

bool obr_binds(const obr_recogniser* r, obr_id patch, const obr_border* border) {
  if (!border->other || border->other == patch) return false;
  if (border->convexity != OBR_SMOOTH) return border->convexity == OBR_CONCAVE;
  int mine = obr_surface_of(r, patch)->sense, other = obr_surface_of(r, border->other)->sense;
  bool rounds_an_edge =
      (mine > 0 && obr_is_fillet(r, patch)) || (other > 0 && obr_is_fillet(r, border->other));
  return (mine < 0 || other < 0) && !rounds_an_edge;
}

void obr_add_beyond(const obr_recogniser* r, obr_id patch, const obr_border* border,
                    obr_ids* found) {
  obr_ids_include(found, border->other);
  if (border->convexity != OBR_SMOOTH || !obr_is_fillet(r, border->other) ||
      obr_surface_of(r, border->other)->sense > 0)
    return;
  OBR_EACH_BORDER(next, r, border->other) {
    if (next->convexity == OBR_SMOOTH && next->other != patch) obr_ids_include(found, next->other);
  }
}

obr_span obr_span_of(const obr_recogniser* r, const obr_ids* patches, obr_vec direction) {
  obr_span all = obr_span_empty();
  OBR_EACH(patch, *patches) {
    obr_span span = obr_patch_span(&r->body, *patch, direction);
    all = (obr_span){fmin(all.low, span.low), fmax(all.high, span.high)};
  }
  return all;
}

static void find_contours(obr_recogniser* r) {
  OBR_EACH_PATCH(patch, r) {
    if (r->states[patch].owner) continue;
    obr_candidate contour = {.kind = OBR_CONTOUR};
    OBR_PUSH(contour.patches, patch);
    obr_add_candidate(r, contour);
  }
}

static void gather(obr_features* features, obr_recogniser* r) {
  obr_id before = (obr_id)features->basic.count - 1;
  for (size_t i = 1; i < r->found.count; i++) {
    obr_candidate* candidate = &r->found.items[i];
    obr_feature feature = {.kind = candidate->kind,
                           .form = obr_form_of(r, candidate),
                           .body = r->body.shape,
                           .extent = candidate->extent};
    OBR_EACH(patch, candidate->patches) {
      OBR_EACH(face, obr_patch_at(&r->body, *patch)->faces) OBR_PUSH(feature.faces, *face);
    }
    OBR_SORT(feature.faces, obr_compare_ids);
    OBR_PUSH(features->basic, feature);
    free(candidate->patches.items);
  }
  OBR_EACH(made, r->made) {
    OBR_EACH(part, made->parts) *part += before;
    OBR_PUSH(features->manufacturing, *made);
  }
  OBR_EACH_PATCH(patch, r) {
    OBR_EACH(face, obr_patch_at(&r->body, patch)->faces)
      features->owners[*face] = before + r->states[patch].owner;
    OBR_EACH_BORDER(b, r, patch) {
      if (b->other && b->other_face != b->face)
        OBR_PUSH(features->adjacencies,
                 (obr_adjacency){b->edge, b->face, b->other_face, b->convexity, b->other == patch});
    }
  }
}

static bool recognise_body(obr_features* features, const obr_brep* brep, obr_id shape,
                           obr_sample_fn sample) {
  obr_recogniser r = {0};
  obr_body_init(&r.body, brep, shape, sample);
  r.states = OBR_NEW(obr_patch_state, r.body.patches.count);
  OBR_PUSH(r.found, (obr_candidate){0});
  obr_find_stock(&r);
  obr_find_blends(&r);
  obr_find_bosses(&r);
  obr_find_t_slots(&r);
  obr_find_passages(&r);
  obr_find_ring_grooves(&r);
  obr_find_hollows(&r);
  obr_return_ring_centres(&r);
  obr_find_countersinks(&r);
  find_contours(&r);
  for (size_t i = 1; i < r.found.count; i++) obr_measure_candidate(&r, &r.found.items[i]);
  obr_find_manufacturing_features(&r);
  obr_find_patterns(&r);
  gather(features, &r);
  obr_body_free(&r.body);
  free(r.states);
  free(r.found.items);
  free(r.made.items);
  return r.body.is_closed;
}

obr_features* obr_recognise(const obr_brep* brep, obr_sample_fn sample, obr_report* report) {
  obr_features* features = OBR_NEW(obr_features, 1);
  features->owners = OBR_NEW(obr_id, brep->shapes.count);
  OBR_PUSH(features->basic, (obr_feature){0});
  obr_ids bodies = {0};
  obr_list_bodies(brep, &bodies);
  size_t open = 0;
  OBR_EACH(body, bodies) open += !recognise_body(features, brep, *body, sample);
  if (open)
    obr_warn(report,
             "%zu of %zu bodies are open, tessellated or not manifold, so their features may be "
             "incomplete",
             open, bodies.count);
  free(bodies.items);
  return features;
}

void obr_features_free(obr_features* features) {
  if (!features) return;
  OBR_EACH(feature, features->basic) free(feature->faces.items);
  OBR_EACH(feature, features->manufacturing) free(feature->parts.items);
  free(features->basic.items);
  free(features->manufacturing.items);
  free(features->adjacencies.items);
  free(features->owners);
  free(features);
}
