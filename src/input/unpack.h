/* Decompression, told from content and bounded in size. */
#pragma once

#include "base/report.h"

/* Replaces gzip or zip data by the one file in it, and leaves other data alone. */
bool obr_unpack(obr_text* bytes, obr_report* report);
