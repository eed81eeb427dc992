/* The tie weights are the hair by which sequences.c raises the weights: p times the number of jobs
 * from this one on. In a best schedule, then:
 * - no machine idles for long enough to run a job that starts later;
 * - no job starts before an equally long, more efficient one that it could trade starts with. */
#include "time_network/dominance.h"

#include "support/order.h"

static bool may_idle(const void *context, const uint64_t *done, int64_t from, int64_t until) {
  const pm_wct_sequence_rules *rules = context;
  const pm_wct_instance *instance = &rules->timeline->instance;
  for (size_t k = 0; k < instance->n && instance->p[rules->shortest[k]] <= until - from; k++) {
    size_t job = (size_t)rules->shortest[k];
    if (!pm_wct_is_done(done, job) &&
        pm_wct_next_start(rules->timeline, job, from) <= until - instance->p[job]) {
      return false;
    }
  }
  return true;
}

/* Of two jobs that start together, the more efficient one is taken first. */
static bool may_take(const void *context, const uint64_t *done, pm_wct_decision node) {
  const pm_wct_sequence_rules *rules = context;
  pm_wct_range own = pm_wct_last_range(rules->timeline, (size_t)node.job);
  for (int32_t twin = rules->twin[node.job]; twin >= 0; twin = rules->twin[twin]) {
    if (!pm_wct_is_done(done, (size_t)twin) && own.min <= node.start &&
        pm_wct_earliest_start(rules->timeline, (size_t)twin) <= node.start &&
        own.max >= pm_wct_last_range(rules->timeline, (size_t)twin).max &&
        pm_wct_next_start(rules->timeline, (size_t)twin, node.start) == node.start) {
      return false;
    }
  }
  return true;
}

static void order_by_length(pm_wct_sequence_rules *rules, pm_wct_timed_job *order) {
  const pm_wct_instance *instance = &rules->timeline->instance;
  for (size_t j = 0; j < instance->n; j++) {
    order[j] = (pm_wct_timed_job){(double)instance->p[j], j};
  }
  pm_wct_sort_by_time(order, instance->n);
  for (size_t k = 0; k < instance->n; k++) {
    rules->shortest[k] = (int32_t)order[k].job;
    rules->twin[order[k].job] =
        k > 0 && order[k - 1].time == order[k].time ? (int32_t)order[k - 1].job : -1;
  }
}

const pm_wct_dominance *pm_wct_sequence_rules_init(pm_wct_sequence_rules *rules,
                                                   const pm_wct_timeline *timeline,
                                                   pm_wct_pool *pool) {
  size_t n = timeline->instance.n;
  int64_t *tie_weight = pm_wct_take(pool, n, sizeof *tie_weight);
  pm_wct_timed_job *order = pm_wct_take(pool, n, sizeof *order);
  *rules = (pm_wct_sequence_rules){
      .dominance = {tie_weight, timeline->first_range[n], may_idle, may_take, rules},
      .timeline = timeline,
      .twin = pm_wct_take(pool, n, sizeof *rules->twin),
      .shortest = pm_wct_take(pool, n, sizeof *rules->shortest),
  };
  if (pool->failed) {
    return NULL;
  }
  order_by_length(rules, order);
  pm_wct_wide total = 0;
  for (size_t j = 0; j < n; j++) {
    tie_weight[j] = timeline->instance.p[j] * (int64_t)(n - j);
    total += tie_weight[j];
  }
  int64_t last = pm_wct_min(pm_wct_last_useful_start(timeline), INT32_MAX);
  return total * last < INT64_MAX ? &rules->dominance : NULL;
}
