/* Deadlines and due dates are about a job's end, and the model is about its start. Where that
 * depends on the machine, each job gets a curve on each machine. */
#include "model.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

/* The planner overlooks schedules that cost 2^60, and a curve's values have a quarter of that. */
#define LARGEST_COST 0x1p57
#define PIECES_A_CURVE 2

static bool has_machine_lists(const job_list *jobs) {
  for (size_t j = 0; jobs->allowed != NULL && j < job_count(jobs); j++) {
    for (size_t k = 0; jobs->allowed[j].listed && (int64_t)k < jobs->m; k++) {
      if (!holds_machine(&jobs->allowed[j], k)) {
        return true;
      }
    }
  }
  return false;
}

static bool any_but(const number_array *array, int64_t usual) {
  for (size_t j = 0; j < array->count; j++) {
    if (array->value[j] != usual) {
      return true;
    }
  }
  return false;
}

const char *cause_for_model(const job_list *jobs, bool tardiness) {
  return job_count(jobs) == 0              ? NULL
         : jobs->columns > 1               ? "machines that differ"
         : tardiness                       ? "tardiness"
         : has_machine_lists(jobs)         ? "allowed machines"
         : any_but(&jobs->release, 0)      ? "release dates"
         : any_but(&jobs->deadline, NEVER) ? "deadlines"
                                           : NULL;
}

/* Of identical machines, more than one a job are of no use. */
static outcome count_machines(const job_list *jobs, pm_wct_instance *instance) {
  int64_t n = (int64_t)instance->n;
  if (instance->m > n && jobs->columns == 1 && !has_machine_lists(jobs)) {
    instance->m = n;
  }
  if (instance->m > PM_WCT_MAX_RULED_MACHINES || n * instance->m > PM_WCT_MAX_RULED_PAIRS) {
    return refuse(NOWHERE,
                  "there are %" PRId64 " jobs and %" PRId64 " machines, but with rules, tardiness "
                  "or machines that differ the limits are %d machines and %d jobs times machines",
                  n, jobs->m, PM_WCT_MAX_RULED_MACHINES, PM_WCT_MAX_RULED_PAIRS);
  }
  return DONE;
}

/* Of a job's durations on the machines that it may use. */
typedef struct {
  bool any;
  int64_t shortest;
  int64_t longest;
} duration_range;

static duration_range durations_of(const job_list *jobs, size_t j, size_t m) {
  duration_range range = {.shortest = INT64_MAX};
  for (size_t k = 0; k < m; k++) {
    if (may_run_on(jobs, j, k)) {
      int64_t p = duration_on(jobs, j, k);
      range.any = true;
      range.shortest = p < range.shortest ? p : range.shortest;
      range.longest = p > range.longest ? p : range.longest;
    }
  }
  return range;
}

static bool can_meet_deadline(const job_list *jobs, size_t j, int64_t p) {
  int64_t deadline = deadline_of(jobs, j);
  return deadline == NEVER || (deadline >= p && deadline - p >= release_of(jobs, j));
}

static outcome check_job(const job_list *jobs, size_t j, size_t m) {
  duration_range range = durations_of(jobs, j, m);
  if (range.any && can_meet_deadline(jobs, j, range.shortest)) {
    return DONE;
  }
  char job[96];
  snprintf(job, sizeof job, job_name(jobs, j)[0] != '\0' ? "job %zu, " QUOTED "," : "job %zu%s",
           j + 1, job_name(jobs, j));
  if (!range.any) {
    return fail(NOWHERE, "no schedule meets the rules: %s may run on no machine", job);
  }
  const notation *form = &jobs->form;
  return fail(
      NOWHERE,
      "no schedule meets the rules: %s cannot start before %s and takes %s%s%s, but its "
      "deadline is %s",
      job, spell_time(form, release_of(jobs, j)).text, spell_span(form, range.shortest).text,
      form->unit != NO_UNIT && !form->on_clock ? " " : "",
      form->on_clock ? "" : unit_symbol(form->unit), spell_time(form, deadline_of(jobs, j)).text);
}

/* Stores a time by which every schedule without needless waiting has ended, if the costs fit. Only
 * a deadline can force a job onto a slow machine, so huge durations need not add up in the cost. */
static bool find_horizon(const job_list *jobs, size_t m, bool tardiness, int64_t *horizon) {
  bool has_deadlines = any_but(&jobs->deadline, NEVER);
  double release = 0;
  double slow_work = 0;
  double needed_work = 0;
  double longest = 0;
  for (size_t j = 0; j < job_count(jobs); j++) {
    duration_range range = durations_of(jobs, j, m);
    release = fmax(release, (double)release_of(jobs, j));
    slow_work += (double)range.longest;
    needed_work += (double)(has_deadlines ? range.longest : range.shortest);
    longest = fmax(longest, (double)range.longest);
  }
  double end = 2 * (release + slow_work) + 1; /* with room for rounding */
  double n = (double)job_count(jobs);
  bool fits = end * (tardiness || has_deadlines ? n : 1) < 2 * LARGEST_COST;
  for (size_t j = 0; tardiness && j < job_count(jobs); j++) {
    double lateness = fmax(release + needed_work, longest) - (double)due_of(jobs, j);
    fits = fits && n * fmax(1, (double)jobs->w.value[j]) * lateness < LARGEST_COST;
  }
  *horizon = fits ? (int64_t)end : 0;
  return fits;
}

/* The job costs nothing up to the last start that is on time, and then `slope` a step. */
static pm_wct_curve curve_for(int64_t on_time, int64_t last, int64_t slope, pm_wct_piece *piece) {
  pm_wct_curve curve = {.piece = piece};
  if (slope == 0 || on_time >= last) {
    piece[0] = (pm_wct_piece){.last = last};
    curve.count = last < INT64_MAX;
    return curve;
  }
  int64_t late = on_time < 0 ? 0 : on_time + 1;
  if (late > 0) {
    piece[curve.count++] = (pm_wct_piece){.last = on_time};
  }
  piece[curve.count++] = (pm_wct_piece){late, last, slope * (late - on_time), slope};
  return curve;
}

static void state_job(const job_list *jobs, size_t j, int64_t horizon, owned_model *stated) {
  size_t m = (size_t)stated->model.instance.m;
  bool tardiness = stated->model.cost_factor == 0 && due_of(jobs, j) < horizon;
  stated->latest[j] = 0;
  for (size_t k = 0, column = j * m; k < m; k++, column++) {
    int64_t p = duration_on(jobs, j, k);
    stated->allowed[column] = may_run_on(jobs, j, k) && can_meet_deadline(jobs, j, p);
    if (!stated->allowed[column]) {
      continue;
    }
    int64_t last = deadline_of(jobs, j) < horizon ? deadline_of(jobs, j) - p : INT64_MAX;
    stated->latest[j] = last > stated->latest[j] ? last : stated->latest[j];
    if (stated->curve != NULL) {
      stated->curve[column] =
          curve_for(tardiness ? due_of(jobs, j) - p : last, last, tardiness ? jobs->w.value[j] : 0,
                    stated->piece + PIECES_A_CURVE * column);
    }
  }
}

static bool make_room(const job_list *jobs, bool tardiness, owned_model *stated) {
  pm_wct_model *model = &stated->model;
  size_t room = model->instance.n * (size_t)model->instance.m + 1;
  bool has_deadlines = any_but(&jobs->deadline, NEVER);
  bool curved = tardiness || (has_deadlines && jobs->columns > 1);
  stated->allowed = calloc(room, sizeof *stated->allowed);
  stated->latest = calloc(model->instance.n + 1, sizeof *stated->latest);
  if (curved) {
    stated->curve = calloc(room, sizeof *stated->curve);
    stated->piece = calloc(room, PIECES_A_CURVE * sizeof *stated->piece);
  }
  model->allowed = stated->allowed;
  model->latest = has_deadlines ? stated->latest : NULL;
  model->curve = stated->curve;
  return stated->allowed != NULL && stated->latest != NULL &&
         (!curved || (stated->curve != NULL && stated->piece != NULL));
}

outcome state_model(const job_list *jobs, bool tardiness, owned_model *stated) {
  stated->model = (pm_wct_model){
      .instance = instance_of(jobs),
      .cost_factor = !tardiness,
      .earliest = any_but(&jobs->release, 0) ? jobs->release.value : NULL,
      .duration = jobs->columns > 1 ? jobs->p.value : NULL,
  };
  outcome result = count_machines(jobs, &stated->model.instance);
  size_t m = (size_t)stated->model.instance.m;
  for (size_t j = 0; result == DONE && j < job_count(jobs); j++) {
    result = check_job(jobs, j, m);
  }
  if (result != DONE) {
    return result;
  }
  int64_t horizon = 0;
  if (!find_horizon(jobs, m, tardiness, &horizon)) {
    return refuse(NOWHERE, "the values are too large: a time or a cost could pass 2^57 steps; use "
                           "coarser units or fewer decimals");
  }
  if (!make_room(jobs, tardiness, stated)) {
    return out_of_memory();
  }
  for (size_t j = 0; j < job_count(jobs); j++) {
    state_job(jobs, j, horizon, stated);
  }
  return DONE;
}

void free_model(owned_model *stated) {
  free(stated->allowed);
  free(stated->latest);
  free(stated->curve);
  free(stated->piece);
}
