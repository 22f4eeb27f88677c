/* Points, curves, surfaces and meshes as statements. */
#include "mapping/mapping.h"

#include <string.h>

static const obr_term vector_types[OBR_VECTOR_CLASSES] = {CAD_POSITION, CAD_VECTOR, CAD_POSITION_2D,
                                                          CAD_VECTOR_2D};

static const obr_term element_types[OBR_ELEMENT_CLASSES] = {
    CAD_CONTROL_POINT,      CAD_CONTROL_POINT_2D, CAD_BSPLINE_KNOT,
    CAD_TRIANGULATION_NODE, EXT_TRIANGLE,         CAD_POLYGON_ON_TRIANGULATION_NODE};

/* A longer list is stated beside its elements, so that no subject makes a chunk large. */
enum { LONGEST_LIST = 1024 };

/* `which` is a geometry kind, a vector class or an element class. */
typedef struct {
  const obr_names* names;
  int which;
} section;

static void say_list(obr_statements* out, obr_term first, obr_term member, int element_class,
                     size_t before, size_t count) {
  if (first && count) obr_say(out, first, obr_individual(element_types[element_class], before + 1));
  for (size_t i = 1; count <= LONGEST_LIST && i <= count; i++)
    obr_say(out, member, obr_individual(element_types[element_class], before + i));
}

static void describe_spline(const obr_geometry* spline, const obr_id* parts, obr_statements* out) {
  bool is_curve = obr_spline_directions(spline->kind) == 1;
  /* The published ontology wants xsd:int; a bare number in SPARQL is an xsd:integer. */
  obr_node (*whole)(uint64_t) = is_curve ? obr_int : obr_integer;
  obr_say(out, CAD_RATIONAL, obr_boolean(spline->rational));
  for (int i = 0; i < obr_spline_directions(spline->kind); i++) {
    const obr_spline_terms* terms = obr_terms_of_spline(spline->kind, i);
    obr_say(out, terms->degree, whole(spline->degree[i]));
    obr_say(out, terms->pole_count, whole(spline->size[i]));
    if (!obr_has_knots(spline->kind)) continue;
    obr_say(out, terms->periodic, obr_boolean(spline->periodic[i]));
    obr_say(out, terms->knot_count, whole(spline->knots[i]));
    say_list(out, terms->first_knot, terms->knot, OBR_KNOTS, parts[1] + (i ? spline->knots[0] : 0),
             spline->knots[i]);
  }
  say_list(out, CAD_FIRST_CONTROL_POINT, CAD_CONTAINS,
           obr_layout_of(spline->kind)->dimension == 2 ? OBR_POLES_2D : OBR_POLES, parts[0],
           (size_t)spline->size[0] * spline->size[1]);
}

static void describe_geometry(const void* context, size_t index, obr_statements* out) {
  const section* s = context;
  const obr_brep* brep = s->names->brep;
  obr_id id = s->names->geometries_by_kind[s->which].items[index];
  const obr_geometry* geometry = obr_geometry_at(brep, id);
  const obr_layout* layout = obr_layout_of(geometry->kind);
  const obr_geometry_terms* terms = &obr_terms_of_geometry[geometry->kind];
  const obr_id* parts = s->names->geometries[id].parts;
  obr_introduce(out, obr_geometry_node(s->names, id), terms->type);
  if (layout->is_spline) describe_spline(geometry, parts, out);
  if (layout->family == OBR_FAMILY_MESH) {
    say_list(out, CAD_FIRST_NODE, CAD_CONTAINS,
             geometry->kind == OBR_POLYGON ? OBR_POLYGON_NODES : OBR_MESH_NODES, parts[0],
             geometry->size[0]);
    say_list(out, OBR_NO_TERM, EXT_TRIANGLE_PROPERTY, OBR_TRIANGLES, parts[1], geometry->size[1]);
  }
  if (geometry->base)
    obr_say(out, obr_base_term(geometry->kind), obr_geometry_node(s->names, geometry->base));
  const obr_term* types =
      vector_types + (layout->dimension == 2 ? OBR_POSITIONS_2D : OBR_POSITIONS);
  for (int i = 0; i < layout->directions; i++)
    obr_say(out, terms->directions[i], obr_individual(types[1], parts[layout->has_position + i]));
  if (layout->has_position) obr_say(out, CAD_POSITION_PROPERTY, obr_individual(types[0], parts[0]));
  for (int i = 0; i < layout->scalars; i++)
    obr_say(out, terms->scalars[i], obr_double(obr_scalars(brep, id)[i]));
}

static void describe_vector(const void* context, size_t index, obr_statements* out) {
  const section* s = context;
  int dimension = s->which < OBR_POSITIONS_2D ? 3 : 2;
  double values[3];
  memcpy(values, obr_interned(&s->names->vectors[s->which], (obr_id)index + 1),
         (size_t)dimension * sizeof(double));
  obr_introduce(out, obr_individual(vector_types[s->which], index + 1), vector_types[s->which]);
  obr_say_coordinates(out, values, dimension);
}

static void say_element_values(const section* s, obr_id owner, size_t place, obr_statements* out) {
  const obr_geometry* geometry = obr_geometry_at(s->names->brep, owner);
  const double* values = obr_values(s->names->brep, owner);
  if (s->which == OBR_KNOTS) {
    values += obr_knots_offset(geometry, 0) + 2 * place;
    obr_say(out, CAD_KNOT_VALUE, obr_double(values[0]));
    obr_say(out, CAD_MULTIPLICITY, obr_int((uint64_t)values[1]));
  } else if (s->which == OBR_TRIANGLES) {
    values += obr_triangles_offset(geometry) + 3 * place;
    for (int i = 0; i < 3; i++)
      obr_say(out, obr_corner_terms[i],
              obr_individual(CAD_TRIANGULATION_NODE,
                             s->names->geometries[owner].parts[0] + (uint64_t)values[i] + 1));
  } else {
    int count = s->which == OBR_MESH_NODES ? 6 : obr_layout_of(geometry->kind)->dimension;
    values += place * (size_t)(count + obr_layout_of(geometry->kind)->is_spline);
    obr_say_coordinates(out, values, count);
    if (geometry->rational) obr_say(out, CAD_WEIGHT, obr_double(values[count]));
  }
}

static void describe_element(const void* context, size_t index, obr_statements* out) {
  const section* s = context;
  const obr_run* run = obr_run_holding(&s->names->elements[s->which], index);
  const obr_geometry* owner = obr_geometry_at(s->names->brep, run->owner);
  obr_node element = obr_individual(element_types[s->which], index + 1);
  size_t place = index - run->before, count = run->count;
  obr_introduce(out, element, element.term);
  say_element_values(s, run->owner, place, out);

  obr_term member = s->which == OBR_TRIANGLES ? EXT_TRIANGLE_PROPERTY : CAD_CONTAINS;
  if (s->which == OBR_KNOTS) {
    int direction = place >= owner->knots[0];
    member = obr_terms_of_spline(owner->kind, direction)->knot;
    count = owner->knots[direction];
    place -= direction ? owner->knots[0] : 0;
  }
  obr_say(out, EXT_INDEX, obr_integer(place + 1));
  if (place + 1 < count && s->which != OBR_TRIANGLES)
    obr_say(out, CAD_NEXT_ELEMENT, obr_individual(element.term, index + 2));
  if (count <= LONGEST_LIST) return;
  out->subject = obr_geometry_node(s->names, run->owner);
  obr_say(out, member, element);
}

void obr_map_geometry(obr_graph* graph, const obr_names* names) {
  section* sections = OBR_NEW(section, OBR_GEOMETRY_KINDS);
  obr_graph_own(graph, sections, free);
  for (int i = 0; i < OBR_GEOMETRY_KINDS; i++) {
    sections[i] = (section){names, i};
    obr_graph_add_section(graph, names->geometries_by_kind[i].count, describe_geometry,
                          &sections[i]);
  }
  for (int i = 0; i < OBR_VECTOR_CLASSES; i++)
    obr_graph_add_section(graph, obr_interner_count(&names->vectors[i]), describe_vector,
                          &sections[i]);
  for (int i = 0; i < OBR_ELEMENT_CLASSES; i++)
    obr_graph_add_section(graph, obr_runs_total(&names->elements[i]), describe_element,
                          &sections[i]);
}
