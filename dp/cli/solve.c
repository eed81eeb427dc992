/* Identical machines without rules go to pm_wct_solve, and all else to the planner. */
#include "solve.h"

#include "model.h"
#include "watch.h"

#include <float.h>
#include <math.h>

/* About a tenth of a second, after which the progress shows the planner's new bound. */
#define WORK_OF_A_SLICE 100000000

static outcome explain(pm_wct_status status) {
  const char *cause = pm_wct_status_message(status);
  switch (status) {
  case PM_WCT_OK:
    return DONE;
  case PM_WCT_ERROR_DOES_NOT_FIT:
    return fail(NOWHERE, "%s; use --method auto, or raise --memory-limit", cause);
  case PM_WCT_ERROR_MEMORY:
    return fail(NOWHERE, "%s: the system has too little, or --memory-limit is too low", cause);
  case PM_WCT_ERROR_INSTRUCTION_SET:
    return fail(NOWHERE, "%s", cause);
  case PM_WCT_ERROR_OVERFLOW:
    return refuse(NOWHERE, "the values are too large: %s; use coarser units or fewer decimals",
                  cause);
  default:
    return refuse(NOWHERE, "%s", cause);
  }
}

static outcome solve_plain(pm_wct_options options, schedule *solved) {
  pm_wct_instance instance = instance_of(solved->jobs);
  progress state;
  begin_watch(&state, &solved->jobs->form, &options);
  pm_wct_status status =
      pm_wct_solve(&instance, &options, &solved->result, solved->machine, solved->start);
  end_watch(&state);
  solved->in_smith_order = true;
  return explain(status);
}

/* Leaves INT64_MAX as the cost if there is no schedule, and as the bound if there can be none. */
static pm_wct_status run_planner(pm_wct_planner *planner, pm_wct_options options, progress *state,
                                 schedule *solved) {
  pm_wct_result *result = &solved->result;
  double end = options.time_limit > 0 ? state->started + options.time_limit : INFINITY;
  options.work_limit = WORK_OF_A_SLICE;
  options.progress = NULL;
  pm_wct_planner_result found = {0};
  pm_wct_status status = PM_WCT_OK;
  do {
    options.time_limit = isinf(end) ? 0 : fmax(end - pm_wct_seconds(), DBL_MIN);
    status = pm_wct_planner_advance(planner, INT64_MAX, &options, &found);
    result->states += found.states;
    result->cost = found.objective;
    result->bound = found.bound < 0                 ? 0
                    : found.bound < found.objective ? found.bound
                                                    : found.objective;
    state->cost = result->cost < INT64_MAX ? result->cost : 0;
    state->bound = result->bound;
  } while (status == PM_WCT_OK && !found.finished && !was_interrupted() && pm_wct_seconds() < end);
  result->limit = result->bound == result->cost ? PM_WCT_LIMIT_NONE
                  : found.finished              ? PM_WCT_LIMIT_WORK
                  : was_interrupted()           ? PM_WCT_LIMIT_STOP
                                                : PM_WCT_LIMIT_TIME;
  if (found.objective < INT64_MAX) {
    memcpy(solved->machine, found.machine, job_count(solved->jobs) * sizeof *found.machine);
    memcpy(solved->start, found.start, job_count(solved->jobs) * sizeof *found.start);
  }
  return status;
}

static outcome explain_no_schedule(pm_wct_limit limit) {
  static const char unknown[] = "found no schedule that meets the rules, nor that there is none";
  switch (limit) {
  case PM_WCT_LIMIT_NONE:
    return fail(NOWHERE, "no schedule meets all deadlines, though each job alone could; move some, "
                         "or make them due dates for --objective tardiness");
  case PM_WCT_LIMIT_WORK:
    return fail(NOWHERE, "%s; round the times, or raise --memory-limit", unknown);
  default:
    return fail(NOWHERE, "%s, before %s", unknown,
                limit == PM_WCT_LIMIT_TIME ? "the time limit" : "the interrupt");
  }
}

static outcome plan(const pm_wct_model *model, pm_wct_options options, schedule *solved) {
  progress state;
  begin_watch(&state, &solved->jobs->form, &options);
  pm_wct_rulebook *book = NULL;
  pm_wct_planner *planner = NULL;
  pm_wct_status status = pm_wct_rulebook_new(model, &book);
  if (status == PM_WCT_OK) {
    status = pm_wct_planner_new(book, &planner);
  }
  if (status == PM_WCT_OK) {
    status = run_planner(planner, options, &state, solved);
  }
  end_watch(&state);
  pm_wct_planner_free(planner);
  pm_wct_rulebook_free(book);
  bool unsolved = status == PM_WCT_OK && solved->result.cost == INT64_MAX;
  return unsolved ? explain_no_schedule(solved->result.limit) : explain(status);
}

outcome solve_jobs(const arguments *request, schedule *solved) {
  const char *cause = cause_for_model(solved->jobs, request->input.tardiness);
  if (cause == NULL) {
    return solve_plain(request->solver, solved);
  }
  if (request->solver.method != PM_WCT_METHOD_AUTO) {
    return refuse(NOWHERE, "--method %s cannot handle %s; use --method auto",
                  request->solver.method == PM_WCT_METHOD_DEVIATION ? "deviation" : "lawler-moore",
                  cause);
  }
  owned_model stated = {0};
  outcome result = state_model(solved->jobs, request->input.tardiness, &stated);
  if (result == DONE) {
    result = plan(&stated.model, request->solver, solved);
  }
  free_model(&stated);
  return result;
}
