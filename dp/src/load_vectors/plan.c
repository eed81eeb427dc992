/* Sets up the stages, and turns the moves that a search chose into machines. */
#include "load_vectors/plan.h"

static void set_stages(pm_wct_plan *plan) {
  const pm_wct_problem *problem = plan->problem;
  /* In an optimal schedule no job starts after another machine has finished, since moving it there
   * would cost less. So no load exceeds (P - p) / m + p for the longest p. */
  int64_t m = (int64_t)problem->m;
  int64_t cap = (problem->total_p - problem->max_p) / m + problem->max_p;
  int64_t total = 0;
  for (size_t j = 0; j <= problem->n; j++) {
    pm_wct_wide left_over = total - (pm_wct_wide)(m - 1) * cap;
    plan->stage[j] = (pm_wct_stage){
        .total = total,
        .low = left_over > 0 ? (int64_t)left_over : 0,
        .high = pm_wct_min(total, cap),
        .scale = 1,
        .jobs = 1,
    };
    total += j < problem->n ? problem->p[j] : 0;
  }
}

pm_wct_status pm_wct_run_planned(pm_wct_incumbent *incumbent, pm_wct_planned_method *method) {
  pm_wct_budget *budget = incumbent->budget;
  size_t n = incumbent->problem->n;
  pm_wct_plan plan = {
      .problem = incumbent->problem,
      .incumbent = incumbent,
      .budget = budget,
      .most_cost = incumbent->cost - 1,
      .stage = pm_wct_alloc(budget, n + 1, sizeof *plan.stage),
  };
  int32_t *machine = pm_wct_alloc(budget, n, sizeof *machine);
  pm_wct_status status = budget->system_refused ? PM_WCT_ERROR_MEMORY : PM_WCT_ERROR_DOES_NOT_FIT;
  if (plan.stage != NULL && machine != NULL) {
    set_stages(&plan);
    status = method(&plan, machine);
    for (size_t j = 0; j < n; j++) {
      pm_wct_free(budget, plan.stage[j].moves);
    }
  }
  pm_wct_free(budget, plan.stage);
  pm_wct_free(budget, machine);
  return status;
}

void pm_wct_finish_layer(const pm_wct_plan *plan, const pm_wct_stage *stage, size_t states,
                         pm_wct_wide least) {
  plan->budget->states += states;
  pm_wct_offer_bound(plan->incumbent, (int64_t)pm_wct_ceil_div(least, stage->scale));
}

static void rank_by_load(int32_t *ranked, const int64_t *loads, size_t m) {
  for (size_t l = 1; l < m; l++) {
    int32_t moved = ranked[l];
    size_t at = l;
    for (; at > 0 && loads[ranked[at - 1]] > loads[moved]; at--) {
      ranked[at] = ranked[at - 1];
    }
    ranked[at] = moved;
  }
}

static void follow_choices(const pm_wct_plan *plan, int32_t *ranked, int64_t *loads,
                           int32_t *machine) {
  size_t m = plan->problem->m;
  for (size_t l = 0; l < m; l++) {
    ranked[l] = (int32_t)l;
  }
  for (size_t j = 0; j < plan->problem->n; j = pm_wct_layer_end(plan, j)) {
    const pm_wct_stage *stage = &plan->stage[j];
    if (stage->moves == NULL) {
      machine[j] = ranked[stage->choice];
      loads[machine[j]] += plan->problem->p[j];
    } else {
      for (size_t l = 0; l < m; l++) {
        stage->moves->taken[ranked[l]] = stage->moves->load[stage->choice * m + l];
        loads[ranked[l]] += stage->moves->taken[ranked[l]];
      }
    }
    rank_by_load(ranked, loads, m);
  }
}

bool pm_wct_replay(const pm_wct_plan *plan, int32_t *machine) {
  int32_t *ranked = pm_wct_alloc(plan->budget, plan->problem->m, sizeof *ranked);
  int64_t *loads = pm_wct_alloc(plan->budget, plan->problem->m, sizeof *loads);
  bool allocated = ranked != NULL && loads != NULL;
  if (allocated) {
    follow_choices(plan, ranked, loads, machine);
  }
  pm_wct_free(plan->budget, ranked);
  pm_wct_free(plan->budget, loads);
  return allocated;
}
