#include "base/parallel.h"

#include <pthread.h>
#include <sched.h>

typedef struct {
  pthread_mutex_t lock;
  pthread_cond_t changed;
  size_t count, window, started, consumed;
  bool* finished; /* by index % window */
  unsigned workers;
  obr_task_fn task;
  void* context;
} pipeline;

unsigned obr_core_count(void) {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) ? 1 : (unsigned)CPU_COUNT(&cores);
}

/* Runs the next task, or waits for a change if none may start. The lock is held on both sides. */
static void advance(pipeline* p, unsigned worker) {
  if (p->started >= p->count || p->started >= p->consumed + p->window) {
    pthread_cond_wait(&p->changed, &p->lock);
    return;
  }
  size_t index = p->started++;
  pthread_mutex_unlock(&p->lock);
  p->task(p->context, index, worker);
  pthread_mutex_lock(&p->lock);
  p->finished[index % p->window] = true;
  pthread_cond_broadcast(&p->changed);
}

static void* help(void* argument) {
  pipeline* p = argument;
  pthread_mutex_lock(&p->lock);
  unsigned worker = ++p->workers;
  while (p->started < p->count) advance(p, worker);
  pthread_mutex_unlock(&p->lock);
  return NULL;
}

bool obr_parallel_in_order(size_t count, unsigned threads, size_t window, obr_task_fn task,
                           bool (*consume)(void* context, size_t index), void* context) {
  pipeline p = {.lock = PTHREAD_MUTEX_INITIALIZER,
                .changed = PTHREAD_COND_INITIALIZER,
                .count = count,
                .window = window,
                .finished = OBR_NEW(bool, window),
                .task = task,
                .context = context};
  pthread_t* helpers = OBR_NEW(pthread_t, threads);
  size_t helper_count = 0;
  /* If a thread cannot be had, the others do its share. */
  while (helper_count + 1 < threads && helper_count + 1 < count &&
         !pthread_create(&helpers[helper_count], NULL, help, &p))
    helper_count++;

  bool going = true;
  pthread_mutex_lock(&p.lock);
  while (going && p.consumed < count) {
    if (!p.finished[p.consumed % window]) {
      advance(&p, 0);
      continue;
    }
    if (consume) {
      pthread_mutex_unlock(&p.lock);
      going = consume(context, p.consumed);
      pthread_mutex_lock(&p.lock);
    }
    p.finished[p.consumed++ % window] = false;
    if (!going) p.count = 0;
    pthread_cond_broadcast(&p.changed);
  }
  pthread_mutex_unlock(&p.lock);
  while (helper_count) pthread_join(helpers[--helper_count], NULL);
  free(helpers);
  free(p.finished);
  return going;
}

void obr_parallel_for(size_t count, unsigned threads, obr_task_fn task, void* context) {
  obr_parallel_in_order(count, threads, count + 1, task, NULL, context);
}
