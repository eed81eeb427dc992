/* What the output formats share. */
#include "output/schedule.h"

#include <inttypes.h>
#include <math.h>

int64_t makespan(const schedule *solved) {
  int64_t latest = 0;
  for (size_t j = 0; j < solved->jobs->p.count; j++) {
    latest = end_of(solved, j) > latest ? end_of(solved, j) : latest;
  }
  return latest;
}

size_t machines_used(const schedule *solved) {
  size_t used = 0;
  for (size_t j = 0; j < solved->jobs->p.count; j++) {
    size_t number = (size_t)solved->machine[j] + 1;
    used = number > used ? number : used;
  }
  return used;
}

/* Each machine runs its jobs in Smith's order, so a counting sort of that order is enough. */
uint32_t *jobs_by_machine(const schedule *solved) {
  pm_wct_instance instance = instance_of(solved->jobs);
  size_t machines = machines_used(solved);
  uint32_t *smith = calloc(instance.n + 1, sizeof *smith);
  uint32_t *sorted = calloc(instance.n + 1, sizeof *sorted);
  size_t *next = calloc(machines + 1, sizeof *next);
  if (smith != NULL && sorted != NULL && next != NULL &&
      pm_wct_smith_order(&instance, smith) == PM_WCT_OK) {
    for (size_t j = 0; j < instance.n; j++) {
      next[solved->machine[j] + 1]++;
    }
    for (size_t l = 1; l < machines; l++) {
      next[l] += next[l - 1];
    }
    for (size_t k = 0; k < instance.n; k++) {
      sorted[next[solved->machine[smith[k]]]++] = smith[k];
    }
  } else {
    free(sorted);
    sorted = NULL;
  }
  free(smith);
  free(next);
  return sorted;
}

void write_job_name(FILE *out, const job_list *jobs, size_t j, text_use use) {
  const char *name = job_name(jobs, j);
  if (name[0] != '\0') {
    write_text(out, name, use);
  } else {
    fprintf(out, "%zu", j + 1);
  }
}

static const char *verdict(pm_wct_limit limit) {
  switch (limit) {
  case PM_WCT_LIMIT_NONE:
    return "Optimal";
  case PM_WCT_LIMIT_TIME:
    return "Feasible (time limit reached)";
  case PM_WCT_LIMIT_MEMORY:
    return "Feasible (memory limit reached)";
  default:
    return "Feasible (interrupted)";
  }
}

void write_gap(FILE *out, int64_t cost, int64_t bound) {
  double percent = cost == bound ? 0 : 100 * (double)(cost - bound) / (double)cost;
  int decimals = cost == bound ? 0 : (int)fmax(0, 1 - floor(log10(percent)));
  fprintf(out, "gap %.*f%%", decimals, percent);
}

void write_summary(FILE *out, const schedule *solved) {
  const pm_wct_result *result = &solved->result;
  fprintf(out, "%s: cost %" PRId64 ", bound %" PRId64 ", ", verdict(result->limit), result->cost,
          result->bound);
  write_gap(out, result->cost, result->bound);
}
