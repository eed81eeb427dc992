/* The functions of <pm_wct/dp.h>: reduce the instance, run a method, map its schedule back. */
#include "deviation/deviation.h"
#include "jobs/reduction.h"
#include "kernels/kernels.h"
#include "lawler_moore/lawler_moore.h"
#include "plain_problem/class_moves.h"
#include "plain_problem/search.h"
#include "platform/clock.h"
#include "support/crew.h"

/* Mapping a schedule back takes about this part of the time that reducing the instance did. */
#define WAY_BACK 0.5

static pm_wct_status validate_options(const pm_wct_options *options) {
  if ((unsigned)options->method > PM_WCT_METHOD_LAWLER_MOORE ||
      (unsigned)options->isa > PM_WCT_ISA_AVX512 || options->threads < 0 ||
      options->threads > PM_WCT_MAX_THREADS || !(options->time_limit >= 0)) {
    return PM_WCT_ERROR_ARGUMENT;
  }
  return pm_wct_kernels_for(options->isa) == NULL ? PM_WCT_ERROR_INSTRUCTION_SET : PM_WCT_OK;
}

/* The deviation DP pruned by prices, first with large classes relaxed. */
static pm_wct_status run_auto(pm_wct_incumbent *incumbent) {
  if (incumbent->problem->m == 2) {
    pm_wct_try_two_machines(incumbent);
  }
  pm_wct_search_with_class_moves(incumbent);
  pm_wct_priced_search(incumbent);
  return PM_WCT_OK;
}

/* Each method improves `incumbent` until it is proven or a limit is reached. PM_WCT_OK without a
 * proof and without a stopped budget means that memory ran out on the way. */
static pm_wct_status run_method(pm_wct_incumbent *incumbent) {
  pm_wct_report_progress(incumbent);
  if (pm_wct_proven(incumbent) || !pm_wct_poll(incumbent->budget)) {
    return PM_WCT_OK;
  }
  switch (incumbent->budget->options.method) {
  case PM_WCT_METHOD_DEVIATION:
    return pm_wct_run_deviation(incumbent);
  case PM_WCT_METHOD_LAWLER_MOORE:
    return pm_wct_run_lawler_moore(incumbent);
  default:
    return run_auto(incumbent);
  }
}

static pm_wct_result result_of(const pm_wct_incumbent *incumbent) {
  pm_wct_result result = {
      .cost = incumbent->offset + incumbent->scale * incumbent->cost,
      .bound = incumbent->offset + incumbent->scale * incumbent->bound,
      .states = incumbent->budget->states,
  };
  if (!pm_wct_proven(incumbent)) {
    pm_wct_limit limit = incumbent->budget->limit;
    result.limit = limit == PM_WCT_LIMIT_NONE ? PM_WCT_LIMIT_MEMORY : limit;
  }
  return result;
}

static bool write_schedule(const pm_wct_reduction *reduction, const int32_t *reduced,
                           int32_t *machine, int64_t *start, pm_wct_budget *budget) {
  if (machine != NULL || start == NULL) {
    return machine == NULL || pm_wct_reduction_expand(reduction, reduced, machine, start, budget);
  }
  int32_t *own = pm_wct_alloc(budget, reduction->instance->n, sizeof *own);
  bool done = own != NULL && pm_wct_reduction_expand(reduction, reduced, own, start, budget);
  pm_wct_free(budget, own);
  return done;
}

static pm_wct_status solve_reduced(const pm_wct_reduction *reduction, pm_wct_budget *budget,
                                   pm_wct_result *result, int32_t *machine, int64_t *start) {
  pm_wct_incumbent incumbent;
  pm_wct_status status = pm_wct_incumbent_init(&incumbent, &reduction->problem, budget);
  if (status == PM_WCT_OK && incumbent.cost > (INT64_MAX - reduction->offset) / reduction->scale) {
    status = PM_WCT_ERROR_OVERFLOW;
  }
  if (status == PM_WCT_OK) {
    incumbent.scale = reduction->scale;
    incumbent.offset = reduction->offset;
    status = run_method(&incumbent);
  }
  if (status == PM_WCT_OK &&
      (budget->system_refused ||
       !write_schedule(reduction, incumbent.machine, machine, start, budget))) {
    status = PM_WCT_ERROR_MEMORY;
  }
  if (status == PM_WCT_OK) {
    *result = result_of(&incumbent);
  }
  pm_wct_incumbent_free(&incumbent);
  return status;
}

pm_wct_status pm_wct_solve(const pm_wct_instance *instance, const pm_wct_options *options,
                           pm_wct_result *result, int32_t *machine, int64_t *start) {
  pm_wct_budget budget;
  pm_wct_budget_init(&budget, options);
  pm_wct_status status = result == NULL
                             ? PM_WCT_ERROR_ARGUMENT
                             : validate_options(options != NULL ? options : &budget.options);
  if (status != PM_WCT_OK) {
    return status;
  }
  double started = pm_wct_seconds();
  pm_wct_reduction reduction;
  status = pm_wct_reduction_init(&reduction, instance, &budget);
  if (status == PM_WCT_OK) {
    budget.deadline -= WAY_BACK * (pm_wct_seconds() - started);
    pm_wct_crew crew;
    pm_wct_crew_init(&crew, &budget);
    status = solve_reduced(&reduction, &budget, result, machine, start);
    pm_wct_dismiss(&crew);
  }
  pm_wct_reduction_free(&reduction, &budget);
  return status;
}

pm_wct_status pm_wct_base(const pm_wct_instance *instance, int64_t *base) {
  if (base == NULL) {
    return PM_WCT_ERROR_ARGUMENT;
  }
  pm_wct_budget budget;
  pm_wct_budget_init(&budget, &(pm_wct_options){.memory_limit = SIZE_MAX});
  pm_wct_types types;
  pm_wct_status status = pm_wct_types_init(&types, instance, &budget);
  if (status == PM_WCT_OK) {
    pm_wct_wide value = pm_wct_types_base(types.type, types.count, instance->m);
    if (value > INT64_MAX) {
      status = PM_WCT_ERROR_OVERFLOW;
    } else {
      *base = (int64_t)value;
    }
  }
  pm_wct_types_free(&types, &budget);
  return status;
}

pm_wct_status pm_wct_smith_order(const pm_wct_instance *instance, uint32_t *order) {
  if (instance == NULL || (instance->n > 0 && order == NULL)) {
    return PM_WCT_ERROR_ARGUMENT;
  }
  pm_wct_budget budget;
  pm_wct_budget_init(&budget, &(pm_wct_options){.memory_limit = SIZE_MAX});
  pm_wct_types types;
  pm_wct_status status = pm_wct_types_init(&types, instance, &budget);
  if (status == PM_WCT_OK && !pm_wct_types_order(&types, instance->n, order, &budget)) {
    status = PM_WCT_ERROR_MEMORY;
  }
  pm_wct_types_free(&types, &budget);
  return status;
}

const char *pm_wct_status_message(pm_wct_status status) {
  switch (status) {
  case PM_WCT_OK:
    return "no error";
  case PM_WCT_ERROR_ARGUMENT:
    return "a required pointer is null, or an option is out of range";
  case PM_WCT_ERROR_NEGATIVE:
    return "a processing time or weight is negative";
  case PM_WCT_ERROR_NO_MACHINES:
    return "the number of machines must be at least 1";
  case PM_WCT_ERROR_TOO_MANY_JOBS:
    return "there are more than 100,000,000 jobs";
  case PM_WCT_ERROR_OVERFLOW:
    return "the cost, the total processing time or the total weight would overflow 64 bits";
  case PM_WCT_ERROR_MEMORY:
    return "out of memory";
  case PM_WCT_ERROR_DOES_NOT_FIT:
    return "the instance is too large for this method within the memory limit";
  case PM_WCT_ERROR_INSTRUCTION_SET:
    return "this processor lacks the requested instruction set";
  }
  return "unknown status";
}

const char *pm_wct_version(void) {
  return PM_WCT_VERSION;
}
