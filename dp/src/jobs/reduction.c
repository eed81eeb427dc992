/* Maps between the caller's instance and the problem that the methods solve. */
#include "jobs/reduction.h"

#include "jobs/shrink.h"

#include <math.h>

static void divide_common_factors(pm_wct_type *type, size_t count, pm_wct_wide *scale) {
  int64_t p_factor = 0;
  int64_t w_factor = 0;
  for (size_t t = 0; t < count; t++) {
    p_factor = pm_wct_gcd(type[t].p, p_factor);
    w_factor = pm_wct_gcd(type[t].w, w_factor);
  }
  for (size_t t = 0; t < count; t++) {
    type[t].p /= p_factor;
    type[t].w /= w_factor;
  }
  *scale = count == 0 ? 1 : (pm_wct_wide)p_factor * w_factor;
}

static void reverse(pm_wct_type *type, size_t first, size_t end) {
  for (; first + 1 < end; first++, end--) {
    pm_wct_type held = type[first];
    type[first] = type[end - 1];
    type[end - 1] = held;
  }
}

static bool weights_are_smaller(const pm_wct_type *type, size_t count) {
  pm_wct_wide lead = 0;
  for (size_t t = 0; t < count; t++) {
    lead += (pm_wct_wide)(type[t].p - type[t].w) * (pm_wct_wide)type[t].count;
  }
  return lead > 0;
}

/* A machine's cost is the sum of p[i] * w[j] over its jobs i <= j. So it stays the same if lengths
 * and weights trade places and the order is reversed, which is again Smith's. Each class keeps its
 * own order. */
static void mirror(pm_wct_type *type, size_t count) {
  for (size_t first = 0, end = 0; first < count; first = end) {
    end = pm_wct_class_end(type, count, first);
    reverse(type, first, end);
  }
  reverse(type, 0, count);
  for (size_t t = 0; t < count; t++) {
    type[t] = (pm_wct_type){type[t].w, type[t].p, type[t].count};
  }
}

static pm_wct_status reduce(pm_wct_reduction *reduction, pm_wct_type *kept, pm_wct_budget *budget) {
  size_t count = 0;
  int64_t n = 0;
  for (size_t t = 0; t < reduction->types.count; t++) {
    pm_wct_type type = reduction->types.type[t];
    reduction->first_type += type.p == 0;
    if (type.p > 0 && type.w > 0) {
      kept[count++] = type;
      n += (int64_t)type.count;
    }
  }
  int64_t m = pm_wct_max(1, pm_wct_min(reduction->instance->m, n));
  pm_wct_wide scale = 1;
  divide_common_factors(kept, count, &scale);
  pm_wct_wide base = pm_wct_types_base(kept, count, m);
  if (base > INT64_MAX / scale) {
    return PM_WCT_ERROR_OVERFLOW;
  }
  pm_wct_method method = budget->options.method;
  /* The list schedule stays the instance's own where it is the answer, or might overflow. */
  reduction->mirrored = method == PM_WCT_METHOD_AUTO && 1 < m && m < n &&
                        base < INT64_MAX / 4 / scale && weights_are_smaller(kept, count) &&
                        pm_wct_poll(budget);
  if (reduction->mirrored) {
    mirror(kept, count);
  }
  /* Shrinking rests on the deviation identity, so the classical baseline goes without it. */
  if (method != PM_WCT_METHOD_LAWLER_MOORE) {
    pm_wct_shrink(kept, count, (size_t)m, INFINITY);
  }
  pm_wct_status status = pm_wct_problem_init(&reduction->problem, kept, count, (size_t)m, budget);
  /* Shrinking keeps g, so B falls by a whole number, which the rounded bases show. */
  reduction->scale = (int64_t)scale;
  reduction->offset = (int64_t)(scale * (base - reduction->problem.base));
  return status;
}

pm_wct_status pm_wct_reduction_init(pm_wct_reduction *reduction, const pm_wct_instance *instance,
                                    pm_wct_budget *budget) {
  *reduction = (pm_wct_reduction){.instance = instance};
  pm_wct_status status = pm_wct_types_init(&reduction->types, instance, budget);
  if (status != PM_WCT_OK) {
    return status;
  }
  pm_wct_type *kept = pm_wct_alloc(budget, reduction->types.count, sizeof *kept);
  status = kept == NULL ? PM_WCT_ERROR_MEMORY : reduce(reduction, kept, budget);
  pm_wct_free(budget, kept);
  return status;
}

void pm_wct_reduction_free(pm_wct_reduction *reduction, pm_wct_budget *budget) {
  pm_wct_types_free(&reduction->types, budget);
  pm_wct_problem_free(&reduction->problem, budget);
}

/* A type's copies take the machines of the problem's jobs next..end-1, and then go round. */
typedef struct {
  uint32_t next;
  uint32_t end;
  int32_t turn;
} dealer;

static bool deal_machines(const pm_wct_reduction *reduction, const int32_t *reduced,
                          int32_t *machine, pm_wct_budget *budget) {
  const pm_wct_problem *problem = &reduction->problem;
  dealer *dealers = pm_wct_alloc(budget, reduction->types.count, sizeof *dealers);
  if (dealers == NULL) {
    return false;
  }
  uint32_t position = 0;
  for (size_t first = 0, end = 0; first < problem->type_count; first = end) {
    end = pm_wct_class_end(problem->type, problem->type_count, first);
    dealer *own =
        dealers + reduction->first_type + (reduction->mirrored ? problem->type_count - end : first);
    for (size_t t = first; t < end; t++, own++) {
      own->next = position;
      own->end = position += (uint32_t)problem->type[t].count;
    }
  }
  for (size_t j = 0; j < reduction->instance->n; j++) {
    dealer *own = &dealers[reduction->types.of_job[j]];
    if (own->next < own->end) {
      machine[j] = reduced[own->next++];
    } else {
      machine[j] = own->turn;
      own->turn = (size_t)own->turn + 1 == problem->m ? 0 : own->turn + 1;
    }
  }
  pm_wct_free(budget, dealers);
  return true;
}

static bool find_starts(const pm_wct_reduction *reduction, const int32_t *machine, int64_t *start,
                        pm_wct_budget *budget) {
  const pm_wct_instance *instance = reduction->instance;
  uint32_t *order = pm_wct_alloc(budget, instance->n, sizeof *order);
  int64_t *loads = pm_wct_alloc(budget, reduction->problem.m, sizeof *loads);
  bool done = order != NULL && loads != NULL &&
              pm_wct_types_order(&reduction->types, instance->n, order, budget);
  for (size_t k = 0; done && k < instance->n; k++) {
    uint32_t j = order[k];
    start[j] = loads[machine[j]];
    loads[machine[j]] += instance->p[j];
  }
  pm_wct_free(budget, order);
  pm_wct_free(budget, loads);
  return done;
}

bool pm_wct_reduction_expand(const pm_wct_reduction *reduction, const int32_t *reduced,
                             int32_t *machine, int64_t *start, pm_wct_budget *budget) {
  return deal_machines(reduction, reduced, machine, budget) &&
         (start == NULL || find_starts(reduction, machine, start, budget));
}
