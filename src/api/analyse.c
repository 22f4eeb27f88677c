/* What is worked out from a model's shapes on request. RDF that had it gets it again. */
#include "api/model.h"
#include "occt/occt.h"

bool obr_model_analyse(obr_model* model, const obr_open_options* options) {
  obr_brep* brep = &model->brep;
  bool features =
      options->features || options->rules || obr_triples_use(&model->triples, EXT_OWNS_FACE);
  bool symmetry = options->symmetry || obr_triples_use(&model->triples, EXT_HAS_PRIMITIVE);
  if (obr_asks_for_analysis(options) && !obr_model_has_geometry(model)) return false;
  if (obr_asks_for_analysis(options) && model->is_from_rdf)
    brep->about[OBR_ABOUT_SOURCE_DIGEST] = 0;
  if (brep->detail > OBR_DETAIL_GEOMETRY) {
    if (features || symmetry)
      obr_warn(&model->report,
               "its features cannot be found again without geometry, and are left out");
    return true;
  }
  if (features) model->features = obr_recognise(brep, obr_occt_sample, &model->report);
  if (symmetry) obr_find_symmetries(brep, obr_occt_sample, &model->symmetries);
  if (options->rules) model->rules = obr_strdup(options->rules);
  obr_report_lap(&model->report, OBR_PHASE_MEASURE);
  return true;
}
