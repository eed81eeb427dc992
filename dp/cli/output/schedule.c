/* What the output formats share. */
#include "output/schedule.h"

#include <math.h>

int64_t tardiness_of(const schedule *solved, size_t j) {
  int64_t late = 0;
  bool overflows = __builtin_sub_overflow(end_of(solved, j), due_of(solved->jobs, j), &late);
  return overflows ? INT64_MAX : late > 0 ? late : 0;
}

size_t count_late(const schedule *solved) {
  size_t late = 0;
  for (size_t j = 0; j < job_count(solved->jobs); j++) {
    late += is_late(solved, j);
  }
  return late;
}

int64_t makespan(const schedule *solved) {
  int64_t latest = 0;
  for (size_t j = 0; j < job_count(solved->jobs); j++) {
    latest = end_of(solved, j) > latest ? end_of(solved, j) : latest;
  }
  return latest;
}

size_t machines_used(const schedule *solved) {
  size_t used = 0;
  for (size_t j = 0; j < job_count(solved->jobs); j++) {
    size_t number = (size_t)solved->machine[j] + 1;
    used = number > used ? number : used;
  }
  return used;
}

typedef struct {
  int64_t start;
  int64_t end;
  uint32_t job;
} slot;

static int compare_slots(const void *first, const void *second) {
  const slot *a = first;
  const slot *b = second;
  if (a->start != b->start) {
    return a->start < b->start ? -1 : 1;
  }
  return a->end != b->end ? (a->end < b->end ? -1 : 1) : (a->job > b->job) - (a->job < b->job);
}

/* Fills `order` with the jobs in an order that every machine keeps to. */
static bool order_in_time(const schedule *solved, uint32_t *order) {
  pm_wct_instance instance = instance_of(solved->jobs);
  if (solved->in_smith_order) {
    return instance.n == 0 || pm_wct_smith_order(&instance, order) == PM_WCT_OK;
  }
  slot *slots = calloc(instance.n + 1, sizeof *slots);
  if (slots == NULL) {
    return false;
  }
  for (uint32_t j = 0; j < instance.n; j++) {
    slots[j] = (slot){solved->start[j], end_of(solved, j), j};
  }
  qsort(slots, instance.n, sizeof *slots, compare_slots);
  for (size_t i = 0; i < instance.n; i++) {
    order[i] = slots[i].job;
  }
  free(slots);
  return true;
}

uint32_t *jobs_by_machine(const schedule *solved) {
  size_t n = job_count(solved->jobs);
  size_t machines = machines_used(solved);
  uint32_t *in_time = calloc(n + 1, sizeof *in_time);
  uint32_t *sorted = calloc(n + 1, sizeof *sorted);
  size_t *next = calloc(machines + 1, sizeof *next);
  if (in_time != NULL && sorted != NULL && next != NULL && order_in_time(solved, in_time)) {
    for (size_t j = 0; j < n; j++) {
      next[solved->machine[j] + 1]++;
    }
    for (size_t l = 1; l < machines; l++) {
      next[l] += next[l - 1];
    }
    for (size_t k = 0; k < n; k++) {
      sorted[next[solved->machine[in_time[k]]]++] = in_time[k];
    }
  } else {
    free(sorted);
    sorted = NULL;
  }
  free(in_time);
  free(next);
  return sorted;
}

void write_name(FILE *out, const string_array *names, size_t i, text_use use) {
  const char *name = string_at(names, i);
  if (name[0] != '\0') {
    write_text(out, name, use);
  } else {
    fputs(spell_decimal((int64_t)i + 1, 0, SHORTEST).text, out);
  }
}

void write_cost_unit(FILE *out, const notation *form) {
  if (form->names_unit) {
    fprintf(out, " The cost counts %s.", unit_name(form->unit));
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
  case PM_WCT_LIMIT_WORK:
    return "Feasible (too large to prove)";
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
  fprintf(out, "%s: cost %s, bound %s, ", verdict(result->limit),
          spell_cost(&solved->jobs->form, result->cost).text,
          spell_cost(&solved->jobs->form, result->bound).text);
  write_gap(out, result->cost, result->bound);
}
