/* Loops spread over threads. The calling thread takes part, as worker 0. */
#pragma once

#include "base/memory.h"

OBR_BEGIN_C

/* The cores that this process may run on. */
unsigned obr_core_count(void);

typedef void (*obr_task_fn)(void* context, size_t index, unsigned worker);

/* Runs `task` for each index below `count`, starting them in order. */
void obr_parallel_for(size_t count, unsigned threads, obr_task_fn task, void* context);

/* Like obr_parallel_for, and calls `consume` for each finished index in order, on the calling
 * thread. Fewer than `window` indices are ever ahead of it, so index % window can pick a buffer.
 * Stops and returns false when `consume` does. */
bool obr_parallel_in_order(size_t count, unsigned threads, size_t window, obr_task_fn task,
                           bool (*consume)(void* context, size_t index), void* context);

OBR_END_C
