/* The platform on Windows. */
#include "platform/clock.h"
#include "platform/pages.h"
#include "platform/threads.h"

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

_Static_assert(sizeof(pm_wct_mutex) == sizeof(SRWLOCK), "a mutex is a slim lock");
_Static_assert(sizeof(pm_wct_condition) == sizeof(CONDITION_VARIABLE), "likewise");

/* Here they need a privilege. */
void pm_wct_prefer_large_pages(void *block, size_t bytes) {
  (void)block, (void)bytes;
}

double pm_wct_seconds(void) {
  LARGE_INTEGER ticks;
  LARGE_INTEGER each_second;
  QueryPerformanceCounter(&ticks);
  QueryPerformanceFrequency(&each_second);
  return (double)ticks.QuadPart / (double)each_second.QuadPart;
}

static DWORD WINAPI run_thread(void *context) {
  const pm_wct_thread *thread = context;
  thread->run(thread->context);
  return 0;
}

bool pm_wct_start_thread(pm_wct_thread *thread) {
  thread->handle = CreateThread(NULL, 0, run_thread, thread, 0, NULL);
  return thread->handle != NULL;
}

void pm_wct_join_thread(pm_wct_thread *thread) {
  WaitForSingleObject(thread->handle, INFINITE);
  CloseHandle(thread->handle);
}

pm_wct_thread_id pm_wct_this_thread(void) {
  return GetCurrentThreadId();
}

bool pm_wct_is_this_thread(pm_wct_thread_id id) {
  return id == GetCurrentThreadId();
}

void pm_wct_yield(void) {
  SwitchToThread();
}

void pm_wct_lock(pm_wct_mutex *mutex) {
  AcquireSRWLockExclusive((SRWLOCK *)mutex);
}

void pm_wct_unlock(pm_wct_mutex *mutex) {
  ReleaseSRWLockExclusive((SRWLOCK *)mutex);
}

void pm_wct_wait(pm_wct_condition *condition, pm_wct_mutex *mutex) {
  SleepConditionVariableSRW((CONDITION_VARIABLE *)condition, (SRWLOCK *)mutex, INFINITE, 0);
}

void pm_wct_wake_all(pm_wct_condition *condition) {
  WakeAllConditionVariable((CONDITION_VARIABLE *)condition);
}
#endif
