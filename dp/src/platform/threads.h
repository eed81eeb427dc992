/* The system's threads and locks. */
#ifndef PM_WCT_PLATFORM_THREADS_H
#define PM_WCT_PLATFORM_THREADS_H

#include <stdbool.h>

/* Neither a mutex nor a condition needs a clean-up. */
#ifdef _WIN32
typedef struct {
  void *state;
} pm_wct_mutex, pm_wct_condition;
typedef void *pm_wct_thread_handle;
typedef unsigned long pm_wct_thread_id;
#define PM_WCT_NEW_MUTEX                                                                           \
  { 0 }
#define PM_WCT_NEW_CONDITION PM_WCT_NEW_MUTEX
#else
#include <pthread.h>
typedef pthread_mutex_t pm_wct_mutex;
typedef pthread_cond_t pm_wct_condition;
typedef pthread_t pm_wct_thread_handle;
typedef pthread_t pm_wct_thread_id;
#define PM_WCT_NEW_MUTEX PTHREAD_MUTEX_INITIALIZER
#define PM_WCT_NEW_CONDITION PTHREAD_COND_INITIALIZER
#endif

typedef struct {
  void (*run)(void *context);
  void *context;
  pm_wct_thread_handle handle;
} pm_wct_thread;

/* Returns false if the system refuses. Otherwise `thread` must stay in place until it is joined. */
bool pm_wct_start_thread(pm_wct_thread *thread);
void pm_wct_join_thread(pm_wct_thread *thread);

pm_wct_thread_id pm_wct_this_thread(void);
bool pm_wct_is_this_thread(pm_wct_thread_id id);

/* Lets another thread have this processor, if one is ready. */
void pm_wct_yield(void);

void pm_wct_lock(pm_wct_mutex *mutex);
void pm_wct_unlock(pm_wct_mutex *mutex);

/* Gives the mutex up until it is woken, which may also be for no reason. */
void pm_wct_wait(pm_wct_condition *condition, pm_wct_mutex *mutex);
void pm_wct_wake_all(pm_wct_condition *condition);

#endif
