/* gzip in front of any obr_write_fn. The header holds no name or time. */
#pragma once

#include "ontobrep/ontobrep.h"

typedef struct obr_gzip obr_gzip;

obr_gzip* obr_gzip_start(obr_write_fn write, void* user);

/* An obr_write_fn. */
bool obr_gzip_write(void* gzip, const void* bytes, size_t size);

/* Frees `gzip`. Unless `whole`, the stream is left unfinished, so that no reader takes it as good.
 */
bool obr_gzip_end(obr_gzip* gzip, bool whole);
