#include "cli/update.h"

#include "input/sniff.h"
#include "mapping/mapping.h"
#include "model/units.h"

#include <string.h>
#include <sys/stat.h>

/* Enough to reach the header behind an embedded ontology. */
enum { HEAD_SIZE = 1 << 18 };

static bool holds(const obr_text* head, const char* before, const char* text, const char* after) {
  char* wanted = obr_sprintf("%s%s%s", before, text, after);
  bool found = strstr(head->items, wanted);
  free(wanted);
  return found;
}

static bool was_written_so(const obr_text* head, const cli_settings* settings,
                           const cli_file* file) {
  const obr_write_options* write = &settings->write;
  char* written_with =
      obr_written_with(obr_unit_symbol(settings->open.unit ? settings->open.unit : "mm"),
                       write->detail, write->dialect, write->tbox);
  obr_graph graph;
  obr_graph_init(&graph, file->base);
  bool same = obr_sniff_rdf(head->items) == write->format && holds(head, "", written_with, "") &&
              (holds(head, "<", graph.iri, ">") || holds(head, "\"", graph.iri, "\""));
  obr_graph_free(&graph);
  free(written_with);
  return same;
}

bool cli_is_up_to_date(const cli_settings* settings, const cli_file* file, const char* output) {
  struct stat status;
  /* A pipe can be read only once, and that is for the conversion. */
  if (!strcmp(file->input, "-") || stat(file->input, &status) || !S_ISREG(status.st_mode))
    return false;
  obr_text head = {0};
  bool compressed = false;
  bool fresh = obr_read_head(output, HEAD_SIZE, &head, &compressed) &&
               compressed == settings->write.gzip && was_written_so(&head, settings, file);
  char* digest = fresh ? obr_source_digest(file->input, &settings->open) : NULL;
  fresh = digest && holds(&head, "", digest, "");
  free(digest);
  free(head.items);
  return fresh;
}
