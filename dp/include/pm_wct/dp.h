/* Least total weighted completion time on identical parallel machines (Pm||sum wC).
 * The library keeps no state between calls, never prints and never aborts. */
#ifndef PM_WCT_DP_H
#define PM_WCT_DP_H

#include <pm_wct/export.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PM_WCT_MAX_JOBS 100000000
#define PM_WCT_MAX_THREADS 256

typedef enum {
  PM_WCT_OK = 0,
  PM_WCT_ERROR_ARGUMENT,        /* a null pointer, or an option out of range */
  PM_WCT_ERROR_NEGATIVE,        /* a negative processing time or weight */
  PM_WCT_ERROR_NO_MACHINES,     /* m < 1 */
  PM_WCT_ERROR_TOO_MANY_JOBS,   /* n > PM_WCT_MAX_JOBS */
  PM_WCT_ERROR_OVERFLOW,        /* a total or a cost does not fit 64 bits */
  PM_WCT_ERROR_MEMORY,          /* the system refused memory, or the input exceeds the budget */
  PM_WCT_ERROR_DOES_NOT_FIT,    /* the chosen method's tables cannot fit the memory budget */
  PM_WCT_ERROR_INSTRUCTION_SET, /* this processor lacks the requested instructions */
} pm_wct_status;

typedef enum {
  PM_WCT_METHOD_AUTO = 0,     /* the fastest exact route */
  PM_WCT_METHOD_DEVIATION,    /* Hermelin, Koana and Shabtay */
  PM_WCT_METHOD_LAWLER_MOORE, /* the classical dynamic program */
} pm_wct_method;

typedef enum {
  PM_WCT_ISA_BEST = 0, /* the widest that this processor has */
  PM_WCT_ISA_PORTABLE,
  PM_WCT_ISA_AVX2,
  PM_WCT_ISA_AVX512,
} pm_wct_isa;

/* What ended the work before a proof. */
typedef enum {
  PM_WCT_LIMIT_NONE = 0,
  PM_WCT_LIMIT_TIME,
  PM_WCT_LIMIT_MEMORY,
  PM_WCT_LIMIT_WORK,
  PM_WCT_LIMIT_STOP,
} pm_wct_limit;

/* Job j takes p[j] >= 0 time units and weighs w[j] >= 0. The caller owns the arrays. */
typedef struct {
  size_t n;
  int64_t m;
  const int64_t *p;
  const int64_t *w;
} pm_wct_instance;

/* All zeros means the defaults. Callbacks run on the calling thread only. */
typedef struct {
  pm_wct_method method;
  pm_wct_isa isa;
  int threads;         /* 0: one */
  double time_limit;   /* seconds; 0: none */
  size_t memory_limit; /* bytes of working memory; 0: 3 GiB */
  uint64_t work_limit; /* repeatable on one thread; a unit takes about a nanosecond; 0: none */
  bool (*stop)(void *context);                                  /* polled often; true stops */
  void (*progress)(void *context, int64_t cost, int64_t bound); /* called when either improves */
  void *context;
} pm_wct_options;

typedef struct {
  int64_t cost;       /* of the best schedule found */
  int64_t bound;      /* proven; the schedule is optimal exactly when bound == cost */
  pm_wct_limit limit; /* PM_WCT_LIMIT_NONE exactly when the schedule is optimal */
  uint64_t states;    /* dynamic programming states made */
} pm_wct_result;

/* Solves `instance`; `options` may be null. On PM_WCT_OK, also when a limit ended the work, it
 * fills `result` and the caller's arrays of n entries, either of which may be null: `machine`
 * (counted from 0) and `start`. Each machine runs its jobs in Smith's order without gaps. */
PM_WCT_API pm_wct_status pm_wct_solve(const pm_wct_instance *instance,
                                      const pm_wct_options *options, pm_wct_result *result,
                                      int32_t *machine, int64_t *start);

/* Stores the lower bound ceil(B) of the deviation identity, cost = B + g/2, in `base`.
 * Fails on an invalid instance, on overflow, or without memory. */
PM_WCT_API pm_wct_status pm_wct_base(const pm_wct_instance *instance, int64_t *base);

/* Fills the caller's `order` with the n job indices in Smith's order: jobs with p = 0, then by
 * falling w/p, ties by index. Fails like pm_wct_base. */
PM_WCT_API pm_wct_status pm_wct_smith_order(const pm_wct_instance *instance, uint32_t *order);

/* Returns a static sentence fragment that names the cause. */
PM_WCT_API const char *pm_wct_status_message(pm_wct_status status);

/* Returns the library's version as a static "major.minor.patch". */
PM_WCT_API const char *pm_wct_version(void);

#ifdef __cplusplus
}
#endif

#endif
