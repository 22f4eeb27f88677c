/* A graph as a model: the way back from mapping.h. */
#pragma once

#include "base/findings.h"
#include "model/brep.h"
#include "rdf/triples.h"

/* Returns false after an error in `report` if the graph is no single model, or else with what is
 * wrong with it in `findings`. Sets `base`, which the caller frees, to the root's namespace. */
bool obr_read_model(const obr_triples* triples, obr_brep* brep, char** base, obr_findings* findings,
                    obr_report* report);

/* Adds the header of each model in the graph. */
void obr_find_headers(const obr_triples* triples, obr_ids* headers);

/* Adds a finding for each class or property that neither the ontology nor the graph declares. */
void obr_find_undeclared(const obr_triples* triples, obr_findings* findings);

/* Warns if statements about individuals use terms that the mapping does not know. */
void obr_warn_of_foreign(const obr_triples* triples, obr_report* report);

/* Whether a node is a class or property in cad: or ext:. */
bool obr_is_vocabulary(const obr_triples* triples, obr_id node);
