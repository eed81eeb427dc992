/* Divide and conquer: a group's set of distributions is the Minkowski sum of its halves' sets. */
#include "deviation/distributions.h"

#include "support/arithmetic.h"

#include <math.h>

static int64_t total_length(const pm_wct_job_group *group) {
  return pm_wct_point_sum(group->p, group->count) / group->unit;
}

/* Cuts a group of two or more jobs where the lengths on both sides are about equal. */
static void halve(const pm_wct_job_group *group, pm_wct_job_group half[2]) {
  int64_t left = total_length(group) * group->unit / 2 - group->p[0];
  size_t cut = 1;
  while (cut + 1 < group->count && left >= group->p[cut]) {
    left -= group->p[cut++];
  }
  half[0] = *group;
  half[0].count = cut;
  half[1] = *group;
  half[1].p += cut;
  half[1].count -= cut;
}

double pm_wct_shifts_per_point(const pm_wct_job_group *group, int64_t cap) {
  if (group->count < 2) {
    return 0;
  }
  pm_wct_job_group half[2];
  halve(group, half);
  size_t length = pm_wct_fft_length(group->dimensions, pm_wct_min(cap, total_length(&half[0])),
                                    pm_wct_min(cap, total_length(&half[1])), group->budget);
  double cells = pow((double)pm_wct_min(cap, total_length(group)) + 1, (double)group->dimensions);
  return length == 0 ? 0 : (double)(group->count * group->dimensions) * cells / (double)length;
}

/* Short jobs, which stand last in a class, go first: the set then stays small for longer. */
static bool add_by_shifts(const pm_wct_job_group *group, pm_wct_load_set *set) {
  pm_wct_load_set_add(set, (const int64_t[PM_WCT_MAX_DIMENSIONS]){0});
  int64_t total = 0;
  for (size_t j = group->count; j-- > 0;) {
    int64_t length = group->p[j] / group->unit;
    total += length;
    if (!pm_wct_shift_sum(set, length, total, group->budget)) {
      return false;
    }
  }
  return true;
}

typedef struct {
  pm_wct_job_group group[2];
  pm_wct_load_set set[2];
} halves;

static bool build_halves(const pm_wct_job_group *group, int64_t cap, halves *both) {
  *both = (halves){0};
  halve(group, both->group);
  return pm_wct_distributions(&both->group[0], cap, &both->set[0]) &&
         pm_wct_distributions(&both->group[1], cap, &both->set[1]);
}

static void free_halves(halves *both, pm_wct_budget *budget) {
  pm_wct_free(budget, both->set[0].bits);
  pm_wct_free(budget, both->set[1].bits);
}

bool pm_wct_distributions(const pm_wct_job_group *group, int64_t cap, pm_wct_load_set *set) {
  cap = pm_wct_min(cap, total_length(group));
  if (!pm_wct_load_set_init(set, group->dimensions, cap, group->budget)) {
    return false;
  }
  if (pm_wct_shifts_per_point(group, cap) <= group->crossover) {
    return add_by_shifts(group, set);
  }
  halves both;
  bool built = build_halves(group, cap, &both);
  bool summed = built && pm_wct_fft_sum(&both.set[0], &both.set[1], set, group->budget);
  free_halves(&both, group->budget);
  /* The halves' own sets may have taken the memory that the transform needed. */
  return summed || (built && !pm_wct_stopped(group->budget) && add_by_shifts(group, set));
}

/* Looks for a vector of each half such that the two add up to `loads`, from an even split on. */
static bool find_split(const halves *both, const int64_t *loads, pm_wct_box *first,
                       int64_t *second) {
  *first = (pm_wct_box){.dimensions = both->set[0].dimensions};
  uint64_t points = 1;
  for (size_t l = 0; l < first->dimensions; l++) {
    first->low[l] = pm_wct_max(0, loads[l] - both->set[1].cap);
    first->high[l] = pm_wct_min(loads[l], both->set[0].cap);
    first->at[l] = (first->low[l] + first->high[l]) / 2;
    points *= (uint64_t)pm_wct_max(0, first->high[l] - first->low[l] + 1);
  }
  for (uint64_t tried = 1; tried <= points; tried++) {
    for (size_t l = 0; l < first->dimensions; l++) {
      second[l] = loads[l] - first->at[l];
    }
    if (pm_wct_load_set_has(&both->set[0], first->at) &&
        pm_wct_load_set_has(&both->set[1], second)) {
      return true;
    }
    if (tried % 1024 == 0 && !pm_wct_spend(both->group[0].budget, 4096)) {
      return false;
    }
    pm_wct_box_step(first);
  }
  return false;
}

static bool split_within(const pm_wct_job_group *group, int64_t cap, const int64_t *loads,
                         pm_wct_box *first, int64_t *second) {
  halves both;
  bool found = build_halves(group, cap, &both) && find_split(&both, loads, first, second);
  free_halves(&both, group->budget);
  return found;
}

bool pm_wct_distribute(const pm_wct_job_group *group, const int64_t *loads, int32_t *machine) {
  size_t busiest = 0;
  for (size_t l = 1; l < group->dimensions; l++) {
    busiest = loads[l] > loads[busiest] ? l : busiest;
  }
  if (loads[busiest] == 0 || loads[busiest] == total_length(group)) {
    for (size_t j = 0; j < group->count; j++) {
      machine[j] = (int32_t)(loads[busiest] == 0 ? group->dimensions : busiest);
    }
    return true;
  }
  /* A nearly even split usually exists, and needs far smaller sets. The full cap always has one. */
  int64_t full = loads[busiest];
  int64_t even = full / 2 + group->p[0] / group->unit;
  pm_wct_box first;
  int64_t second[PM_WCT_MAX_DIMENSIONS] = {0};
  if (!(even < full && split_within(group, even, loads, &first, second)) &&
      !split_within(group, full, loads, &first, second)) {
    return false;
  }
  pm_wct_job_group half[2];
  halve(group, half);
  return pm_wct_distribute(&half[0], first.at, machine) &&
         pm_wct_distribute(&half[1], second, machine + half[0].count);
}
