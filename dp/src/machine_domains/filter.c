/* Answers a query: decides which of the bounds, filters and searches it is worth. */
#include "load_network/together.h"
#include "load_network/windows.h"
#include "machine_domains/node.h"
#include "support/crew.h"

/* Work, in units of about a nanosecond, for the guide: at the first query; once the caller has
 * accepted that guide and asks for a better one; and at any other query. */
#define FIRST_WORK UINT64_C(600000000)
#define INSISTENT_WORK UINT64_C(20000000000)
#define NODE_WORK UINT64_C(30000000)

#define ADAPTIVE_STATES 4000
#define EXACT_STATES 1000000
/* The most states times machines, which bounds the memory of an exact pass. */
#define MAX_STATE_CELLS ((size_t)1 << 23)
/* Tables beyond this size are filled only when there is news. */
#define ROUTINE_CELLS 100000
#define MAX_CELLS ((size_t)1 << 24)

static bool guide_is_good(const pm_wct_node *node) {
  return node->memo->guide_cost <= node->limit;
}

/* Whether so few jobs are restricted that renaming machines may well satisfy them. */
static bool nearly_plain(const pm_wct_node *node) {
  size_t restricted = node->jobs->shape.n - node->count;
  for (size_t k = 0; k < node->count; k++) {
    uint8_t all = 1;
    for (size_t l = 0; l < node->m; l++) {
      all &= node->layers[k].allowed[l];
    }
    restricted += !all;
  }
  return restricted <= node->m;
}

/* With a few long jobs, trying every assignment is quicker than filling dense tables. */
static size_t worthwhile_cells(const pm_wct_node *node) {
  size_t cells = 200;
  for (size_t k = 0; k < node->count && cells < MAX_CELLS; k++) {
    cells *= node->m;
  }
  return pm_wct_min_size(cells, MAX_CELLS);
}

static void start_memo(pm_wct_node *node) {
  const pm_wct_assignment *jobs = node->jobs;
  node->memo->first_count = node->count;
  node->memo->cut_limit = INT64_MAX;
  node->memo->narrowed_limit = INT64_MAX;
  node->memo->priced_limit = INT64_MAX;
  if (jobs->priced) {
    pm_wct_level_prices(&jobs->problem, node->prices);
    for (size_t i = 0; i < jobs->shape.n * node->m; i++) {
      node->windows[i] = (pm_wct_saved_window){0, (int32_t)jobs->problem.total_p};
    }
  }
}

/* Whether the caller took the first guide as a solution, and now wants a cheaper one from much
 * the same domains. No unseen constraint is then in the way, and hard work is likely to pay. */
static bool caller_insists(const pm_wct_node *node) {
  const pm_wct_memo *memo = node->memo;
  return memo->guide_is_first && node->limit == memo->guide_cost - 1 &&
         node->count + node->m >= memo->first_count;
}

/* Returns whether the guide was kept, if under other names. Afterwards it fits. */
static bool refit_guide(pm_wct_node *node) {
  if (pm_wct_guide_fits(node) || pm_wct_relabel_guide(node)) {
    return true;
  }
  pm_wct_guide_greedily(node);
  return false;
}

/* After a cut, takes each job from the machines that have no window left for it. */
static void filter_by_paths(pm_wct_node *node) {
  pm_wct_compare_takers(node->loads, &node->relaxation);
  for (size_t k = 0; k < node->count; k++) {
    uint8_t any = 0;
    for (size_t l = 0; l < node->m; l++) {
      node->layers[k].allowed[l] &=
          !pm_wct_window_is_empty(node->loads[node->group_of[l]].whole[k]);
      any |= node->layers[k].allowed[l];
    }
    node->lower = any ? node->lower : node->limit + 1;
  }
}

/* Filters by the present prices. Returns whether the networks have tables. */
static bool filter_by_prices(pm_wct_node *node, bool routine) {
  size_t cells = pm_wct_count_cells(node);
  bool news = node->limit - node->lower < (node->memo->cut_limit - node->lower) / 2;
  bool worthwhile = cells <= node->max_cells && (!routine || news || cells <= ROUTINE_CELLS);
  if (worthwhile && pm_wct_equip_networks(node)) {
    if (pm_wct_tighten(&node->relaxation)) {
      filter_by_paths(node);
      node->memo->cut_limit = node->limit;
    }
    node->lower = pm_wct_max(node->lower, node->relaxation.standing.bound);
  }
  if (!pm_wct_node_over(node)) {
    pm_wct_save_windows(node);
  }
  return worthwhile;
}

/* After an overflow, the adaptive level waits until the jobs or the gap have shrunk. */
static bool exact_is_promising(const pm_wct_node *node) {
  const pm_wct_memo *memo = node->memo;
  if (node->query->level != PM_WCT_LEVEL_ADAPTIVE) {
    return node->query->level == PM_WCT_LEVEL_EXACT;
  }
  double jobs = (double)node->count / (double)(memo->overflow_count + 1);
  double gap = (double)(node->limit - node->lower) / (double)(memo->overflow_gap + 1);
  return memo->overflow_count == 0 || jobs * jobs * gap < 0.5;
}

static void filter_by_tables(pm_wct_node *node, bool routine) {
  const pm_wct_query *query = node->query;
  if (pm_wct_node_over(node)) {
    return;
  }
  pm_wct_recall(node, node->limit);
  bool priced = node->jobs->priced &&
                filter_by_prices(node, routine && query->level == PM_WCT_LEVEL_ADAPTIVE);
  if (pm_wct_node_over(node) || !exact_is_promising(node)) {
    return;
  }
  size_t states = query->level == PM_WCT_LEVEL_EXACT ? EXACT_STATES : ADAPTIVE_STATES;
  states = query->state_budget > 0 ? query->state_budget : states;
  node->exact =
      pm_wct_filter_exactly(node, priced, pm_wct_min_size(states, MAX_STATE_CELLS / node->m));
  node->memo->overflow_count = node->exact ? 0 : node->count;
  node->memo->overflow_gap = node->limit - node->lower;
}

/* Near the root, a much tighter limit is worth colder prices, which the whole subtree inherits. */
static void refresh_prices(pm_wct_node *node) {
  pm_wct_memo *memo = node->memo;
  int64_t gap = node->limit - node->lower;
  if (4 * node->count >= 3 * memo->first_count && gap < node->lower / 16 &&
      gap < (memo->priced_limit - node->lower) / 2) {
    memo->priced_limit = node->limit;
    pm_wct_improve(node, PM_WCT_AIM_PRICES, 4 * NODE_WORK);
  }
}

/* Gives the first query, or an insistent one, its best guide and prices. */
static void search_thoroughly(pm_wct_node *node, uint64_t work) {
  pm_wct_memo *memo = node->memo;
  if (memo->started ? memo->guide_is_plain : nearly_plain(node) || !node->jobs->priced) {
    pm_wct_guide_plainly(node, work);
    memo->guide_is_plain = refit_guide(node);
    work = memo->guide_is_plain ? NODE_WORK : work;
  }
  if (!pm_wct_node_over(node)) {
    pm_wct_improve(node, PM_WCT_AIM_PROOF, work);
  }
  refresh_prices(node);
  filter_by_tables(node, false);
}

static void filter_with_domains(pm_wct_node *node) {
  pm_wct_memo *memo = node->memo;
  bool first = !memo->started;
  bool wants_dearer = !first && node->lower > memo->guide_cost;
  if (first) {
    start_memo(node);
    pm_wct_guide_greedily(node);
  }
  bool kept = refit_guide(node);
  memo->guide_is_first = memo->guide_is_first && kept;
  bool insists = caller_insists(node);
  node->exact = node->count == 0;
  if (node->exact || node->query->level == PM_WCT_LEVEL_INSERTION || !pm_wct_poll(&node->budget)) {
    return;
  }
  pm_wct_find_groups(node);
  node->max_cells = worthwhile_cells(node);
  if (!pm_wct_open_networks(node)) {
    return;
  }
  if (first || insists) {
    search_thoroughly(node, first ? FIRST_WORK : INSISTENT_WORK);
    memo->guide_is_first = guide_is_good(node);
    return;
  }
  refresh_prices(node);
  filter_by_tables(node, guide_is_good(node));
  if (node->exact || pm_wct_node_over(node) || wants_dearer || (kept && guide_is_good(node))) {
    return;
  }
  memo->guide_is_first = false;
  pm_wct_improve(node, PM_WCT_AIM_REPAIR, NODE_WORK);
  filter_by_tables(node, guide_is_good(node));
}

static void filter_without_domains(pm_wct_node *node) {
  pm_wct_memo *memo = node->memo;
  pm_wct_bound_coarsely(node);
  bool first = !memo->started;
  node->exact = node->count == 0;
  if (!node->exact && !pm_wct_node_over(node) && (first || caller_insists(node))) {
    memo->first_count = node->count;
    uint64_t work = first ? FIRST_WORK : INSISTENT_WORK;
    pm_wct_guide_plainly(node, node->query->level == PM_WCT_LEVEL_INSERTION ? 1 : work);
    memo->guide_is_first = guide_is_good(node);
  }
}

void pm_wct_workspace_set_threads(pm_wct_workspace *workspace, int threads) {
  workspace->threads = threads;
}

pm_wct_status pm_wct_assignment_filter(const pm_wct_assignment *assignment,
                                       pm_wct_workspace *workspace, const pm_wct_query *query,
                                       pm_wct_answer *answer) {
  int64_t unit = assignment->unit;
  pm_wct_node node = {
      .jobs = assignment,
      .query = query,
      .pool = {.budget = &node.budget},
      .lower = pm_wct_max(0, (int64_t)pm_wct_ceil_div(query->cost_min, unit)),
      .limit = pm_wct_min(assignment->worst_cost, (int64_t)pm_wct_floor_div(query->cost_max, unit)),
      .m = assignment->shape.columns,
  };
  pm_wct_budget_init(&node.budget, &(pm_wct_options){.threads = workspace->threads,
                                                     .stop = query->stop,
                                                     .context = query->context});
  node.budget.arena = &workspace->arena;
  pm_wct_crew crew;
  pm_wct_crew_init(&crew, &node.budget);
  pm_wct_open_memo(&node);
  node.lower = pm_wct_max(node.lower, node.memo->lower);
  if (node.m == 0) {
    filter_without_domains(&node);
  } else if (pm_wct_fold_decided(&node) && node.lower <= node.limit) {
    pm_wct_filter_insertions(&node);
    if (node.lower <= node.limit) {
      filter_with_domains(&node);
    }
  }
  pm_wct_dismiss(&crew);
  pm_wct_close_networks(&node);
  pm_wct_release(&node.pool);
  if (node.budget.system_refused || !pm_wct_arena_grow(&workspace->arena)) {
    return PM_WCT_ERROR_MEMORY;
  }
  *answer = (pm_wct_answer){.states = node.budget.states, .work = node.budget.work};
  if (node.lower <= node.limit) {
    node.memo->started = true;
    node.memo->lower = node.lower;
    answer->feasible = true;
    answer->exact = node.exact;
    answer->cost_min = node.lower * unit;
    answer->cost_max = node.limit * unit;
    answer->guide = node.guide;
    answer->guide_cost = node.memo->guide_cost * unit;
  }
  return PM_WCT_OK;
}
