/* Whether an output is what converting its input again would give. */
#pragma once

#include "cli/batch.h"

/* Decided from the output's own header, so it holds across copies, caches and machines. */
bool cli_is_up_to_date(const cli_settings* settings, const cli_file* file, const char* output);
