#include "mapping/mapping.h"
#include "mapping/ontology.h"

#include <string.h>

typedef struct {
  obr_statements statements;
  char* written_with;
  OBR_ARRAY(obr_term) declared;
} header;

static void free_header(void* object) {
  header* h = object;
  free(h->statements.items);
  free(h->written_with);
  free(h->declared.items);
  free(h);
}

char* obr_written_with(const char* unit, obr_detail detail, obr_dialect dialect, obr_tbox tbox) {
  static const char* const tboxes[] = {"declare", "embed", "import"};
  return obr_sprintf("format=%d unit=%s detail=%s dialect=%s tbox=%s", OBR_FORMAT_VERSION, unit,
                     obr_detail_names[detail], dialect == OBR_DIALECT_PAPER ? "paper" : "published",
                     tboxes[tbox]);
}

static void describe_header(const void* context, size_t index, obr_statements* out) {
  (void)index;
  const header* h = context;
  OBR_EACH(statement, h->statements) OBR_PUSH(*out, *statement);
}

static void describe_declaration(const void* context, size_t index, obr_statements* out) {
  static const obr_term types[] = {[OBR_TERM_CLASS] = OWL_CLASS,
                                   [OBR_TERM_OBJECT] = OWL_OBJECT_PROPERTY,
                                   [OBR_TERM_DATA] = OWL_DATATYPE_PROPERTY,
                                   [OBR_TERM_ANNOTATION] = OWL_ANNOTATION_PROPERTY};
  obr_term term = ((const header*)context)->declared.items[index];
  out->subject = obr_term_node(term);
  obr_say(out, RDF_TYPE, obr_term_node(types[obr_terms[term].kind]));
}

static void fill_header(header* h, const obr_graph* graph, const obr_names* names, obr_tbox tbox) {
  const obr_brep* brep = names->brep;
  obr_statements* out = &h->statements;
  out->subject = obr_iri(graph->iri);
  obr_say(out, RDF_TYPE, obr_term_node(OWL_ONTOLOGY));
  if (tbox == OBR_TBOX_IMPORT) obr_say(out, OWL_IMPORTS, obr_iri(OBR_ONTOLOGY_IRI));
  obr_say(out, EXT_FORMAT_VERSION, obr_integer(OBR_FORMAT_VERSION));
  obr_say(out, EXT_DETAIL, obr_string(obr_detail_names[names->detail]));
  for (int i = 0; i < OBR_ABOUT_COUNT; i++)
    if (brep->about[i])
      obr_say(out, obr_about_terms[i], obr_string(obr_text_at(brep, brep->about[i])));
  h->written_with = obr_written_with(obr_text_at(brep, brep->about[OBR_ABOUT_UNIT]), names->detail,
                                     graph->dialect, tbox);
  obr_say(out, EXT_WRITTEN_WITH, obr_string(h->written_with));
}

static void move_last_section(obr_graph* graph, size_t place) {
  obr_section* sections = graph->sections.items;
  obr_section last = sections[graph->sections.count - 1];
  memmove(sections + place + 1, sections + place,
          (graph->sections.count - 1 - place) * sizeof last);
  sections[place] = last;
}

void obr_map_header(obr_graph* graph, const obr_names* names, obr_tbox tbox) {
  header* h = OBR_NEW(header, 1);
  obr_graph_own(graph, h, free_header);
  fill_header(h, graph, names, tbox);
  obr_graph_add_section(graph, 1, describe_header, h);
  move_last_section(graph, 0);
  if (tbox == OBR_TBOX_EMBED) {
    obr_map_ontology_terms(graph);
  } else {
    obr_survey survey = obr_graph_survey(graph);
    for (obr_term term = 1; term < OBR_TERMS; term++)
      if (survey.used[term] && obr_terms[term].kind != OBR_TERM_OTHER) OBR_PUSH(h->declared, term);
    obr_graph_add_section(graph, h->declared.count, describe_declaration, h);
  }
  move_last_section(graph, 1);
}
