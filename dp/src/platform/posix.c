/* The platform on Linux, macOS and their kin. */
#include "platform/clock.h"
#include "platform/pages.h"
#include "platform/threads.h"

#ifndef _WIN32
#include <sched.h>
#include <stdint.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

/* Advice for only a part of the block's pages would split its mapping, which could then no longer
 * grow in place. */
void pm_wct_prefer_large_pages(void *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
  size_t before = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
  madvise((char *)block - before, before + bytes, MADV_HUGEPAGE);
#else
  (void)block, (void)bytes;
#endif
}

double pm_wct_seconds(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void *run_thread(void *context) {
  const pm_wct_thread *thread = context;
  thread->run(thread->context);
  return NULL;
}

bool pm_wct_start_thread(pm_wct_thread *thread) {
  return pthread_create(&thread->handle, NULL, run_thread, thread) == 0;
}

void pm_wct_join_thread(pm_wct_thread *thread) {
  pthread_join(thread->handle, NULL);
}

pm_wct_thread_id pm_wct_this_thread(void) {
  return pthread_self();
}

bool pm_wct_is_this_thread(pm_wct_thread_id id) {
  return pthread_equal(id, pthread_self()) != 0;
}

void pm_wct_yield(void) {
  sched_yield();
}

void pm_wct_lock(pm_wct_mutex *mutex) {
  pthread_mutex_lock(mutex);
}

void pm_wct_unlock(pm_wct_mutex *mutex) {
  pthread_mutex_unlock(mutex);
}

void pm_wct_wait(pm_wct_condition *condition, pm_wct_mutex *mutex) {
  pthread_cond_wait(condition, mutex);
}

void pm_wct_wake_all(pm_wct_condition *condition) {
  pthread_cond_broadcast(condition);
}
#endif
