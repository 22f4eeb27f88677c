#include "cli/task.h"

#include "assembly/join.h"
#include "mapping/read_task.h"
#include "mapping/reader.h"
#include "occt/occt.h"

#include <unistd.h>

typedef struct {
  const char* path;
  obr_model* model; /* without a root if the file has only constraints */
} input;

typedef OBR_ARRAY(input) inputs;

/* Once the parts are joined, their shapes are numbered anew, so each remembers its own IRI. */
static void keep_iris(obr_model* model) {
  obr_brep* brep = &model->brep;
  obr_names* names = obr_names_new(brep, OBR_DETAIL_FULL);
  obr_text iri = {0};
  for (obr_id id = 1; id < brep->shapes.count + brep->geometries.count; id++) {
    bool is_shape = id < brep->shapes.count;
    obr_id geometry = id - (obr_id)brep->shapes.count;
    obr_id* name =
        is_shape ? &obr_shape_at(brep, id)->name : &obr_geometry_at(brep, geometry)->name;
    if (*name || !(is_shape ? names->shapes[id].number : names->geometries[geometry].number))
      continue;
    obr_node node = is_shape ? obr_shape_node(names, id) : obr_geometry_node(names, geometry);
    obr_text_truncate(&iri, 0);
    obr_node_put_text(&iri, &node, model->base);
    *name = obr_brep_add_text(brep, iri.items);
  }
  free(iri.items);
  obr_names_free(names);
}

static bool open_input(cli_job* job, const char* path, inputs* all) {
  for (size_t i = 0; i < all->count; i++) {
    if (!all->items[i].model->brep.root || !cli_same_file(all->items[i].path, path)) continue;
    OBR_PUSH(*all, (input){path, all->items[i].model});
    return true;
  }
  obr_open_options options = cli_open_options(job);
  options.unit = "mm";
  obr_model* model = NULL;
  bool done = obr_open_model_or_triples(path, &options, &model) &&
              (!model->brep.root || obr_model_has_geometry(model));
  if (done && !model->brep.root && !obr_is_task(&model->triples))
    done = OBR_FAIL(&model->report, "it holds neither a model nor constraints");
  cli_take_messages(job, model, path);
  if (done && model->brep.root) keep_iris(model);
  OBR_PUSH(*all, (input){path, model});
  return done;
}

/* A task without a model may name its parts' files, from its own folder or the current one. */
static bool open_part_files(cli_job* job, inputs* all, obr_strings* paths) {
  input task = all->items[0];
  obr_findings findings = {0};
  obr_reader reader = {&task.model->triples, &findings};
  OBR_ARRAY(const char*) files = {0};
  OBR_EACH(triple, reader.triples->triples) {
    uint32_t index = (uint32_t)files.count + 1;
    if (triple->predicate != EXT_PART_FILE) continue;
    obr_read_whole(&reader, triple->subject, EXT_INDEX, OBR_OPTIONAL, &index);
    while (files.count < index && index <= reader.triples->triples.count) OBR_PUSH(files, NULL);
    if (index && index <= files.count)
      files.items[index - 1] = obr_text_of_node(reader.triples, triple->object);
  }
  char* folder = obr_folder_of(task.path);
  bool done = true;
  OBR_EACH(file, files) {
    if (!*file) continue;
    OBR_PUSH(*paths, obr_sprintf("%s/%s", folder, *file));
    const char* beside = paths->items[paths->count - 1];
    done = done && open_input(job, **file == '/' || access(beside, F_OK) ? *file : beside, all);
  }
  free(folder);
  free(files.items);
  obr_findings_free(&findings);
  return done;
}

static bool join_inputs(cli_job* job, const inputs* all, cli_task* task) {
  OBR_ARRAY(obr_joined) parts = {0};
  const obr_model* last = NULL;
  OBR_EACH(in, *all) {
    if (!in->model->brep.root) continue;
    last = in->model;
    OBR_PUSH(parts, (obr_joined){&in->model->brep, obr_name_for_path(in->path)});
  }
  if (!last)
    return OBR_FAIL(&job->report, "there are constraints but no parts; name their files too");
  obr_model* model = task->model = OBR_NEW(obr_model, 1);
  obr_brep_init(&model->brep);
  model->base = parts.count == 1 ? obr_strdup(last->base) : obr_default_base("assembly");
  bool done = obr_join(&model->brep, parts.items, parts.count, obr_is_task(&last->triples),
                       obr_occt_approximate, &job->report) &&
              obr_occt_measure(&model->brep, job->threads, &job->report);
  OBR_EACH(part, parts) free((char*)part->name);
  free(parts.items);
  return done;
}

bool cli_open_task(cli_job* job, cli_task* task) {
  *task = (cli_task){0};
  inputs all = {0};
  obr_strings paths = {0};
  bool done = true;
  OBR_EACH(path, job->settings->inputs) done = done && open_input(job, *path, &all);
  if (done && all.count == 1 && !all.items[0].model->brep.root)
    done = open_part_files(job, &all, &paths);
  done = done && join_inputs(job, &all, task);
  if (done) obr_assembly_init(&task->assembly, &task->model->brep, obr_occt_sample);
  OBR_EACH(in, all) {
    job->report.about = cli_input_name(in->path);
    done = done && (!obr_is_task(&in->model->triples) ||
                    obr_read_task(&task->assembly, &in->model->triples,
                                  job->settings->configuration ? job->settings->configuration : 1,
                                  &job->report));
    job->report.about = NULL;
  }
  obr_strings_free(&paths);
  free(all.items);
  return done;
}
