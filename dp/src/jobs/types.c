/* Finds the job types with a hash table, and sorts only them. */
#include "jobs/types.h"

#include <stdlib.h>

typedef struct {
  pm_wct_type type;
  uint32_t number; /* in order of appearance */
} found_type;

typedef struct {
  found_type *found; /* with room for slots / 2 */
  size_t count;
  uint32_t *slot; /* 1 + an index into `found`, or 0 */
  size_t slots;
} type_table;

static pm_wct_status validate(const pm_wct_instance *instance) {
  if (instance == NULL || (instance->n > 0 && (instance->p == NULL || instance->w == NULL))) {
    return PM_WCT_ERROR_ARGUMENT;
  }
  if (instance->m < 1) {
    return PM_WCT_ERROR_NO_MACHINES;
  }
  return instance->n > PM_WCT_MAX_JOBS ? PM_WCT_ERROR_TOO_MANY_JOBS : PM_WCT_OK;
}

static pm_wct_status validate_values(const pm_wct_type *type, size_t count) {
  pm_wct_wide total_p = 0;
  pm_wct_wide total_w = 0;
  for (size_t t = 0; t < count; t++) {
    if (type[t].p < 0 || type[t].w < 0) {
      return PM_WCT_ERROR_NEGATIVE;
    }
    total_p += (pm_wct_wide)type[t].p * type[t].count;
    total_w += (pm_wct_wide)type[t].w * type[t].count;
  }
  return total_p > INT64_MAX || total_w > INT64_MAX ? PM_WCT_ERROR_OVERFLOW : PM_WCT_OK;
}

static uint32_t *find_slot(const type_table *table, int64_t p, int64_t w) {
  size_t at = pm_wct_hash((uint64_t)p * 0x9e3779b97f4a7c15U + (uint64_t)w);
  for (;; at++) {
    uint32_t *slot = &table->slot[at & (table->slots - 1)];
    if (*slot == 0 ||
        (table->found[*slot - 1].type.p == p && table->found[*slot - 1].type.w == w)) {
      return slot;
    }
  }
}

static bool grow(type_table *table, size_t slots, pm_wct_budget *budget) {
  found_type *found = pm_wct_resize(budget, table->found, slots / 2, sizeof *found);
  if (found == NULL) {
    return false;
  }
  table->found = found;
  pm_wct_free(budget, table->slot);
  table->slot = pm_wct_alloc(budget, slots, sizeof *table->slot);
  table->slots = slots;
  for (size_t t = 0; table->slot != NULL && t < table->count; t++) {
    *find_slot(table, found[t].type.p, found[t].type.w) = (uint32_t)t + 1;
  }
  return table->slot != NULL;
}

static bool collect(type_table *table, const pm_wct_instance *instance, uint32_t *of_job,
                    pm_wct_budget *budget) {
  if (!grow(table, 1024, budget)) {
    return false;
  }
  for (size_t j = 0; j < instance->n; j++) {
    if (table->count == table->slots / 2 && !grow(table, 2 * table->slots, budget)) {
      return false;
    }
    uint32_t *slot = find_slot(table, instance->p[j], instance->w[j]);
    if (*slot == 0) {
      table->found[table->count] =
          (found_type){{instance->p[j], instance->w[j], 0}, (uint32_t)table->count};
      *slot = (uint32_t)++table->count;
    }
    of_job[j] = *slot - 1;
    table->found[*slot - 1].type.count++;
  }
  return true;
}

static int compare_found(const void *left, const void *right) {
  const pm_wct_type *a = &((const found_type *)left)->type;
  const pm_wct_type *b = &((const found_type *)right)->type;
  int order = pm_wct_smith_compare(a, b);
  if (order == 0) {
    order = (a->p < b->p) - (a->p > b->p);
  }
  return order != 0 ? order : (a->w < b->w) - (a->w > b->w);
}

static pm_wct_status sort_found(pm_wct_types *types, type_table *table, size_t n,
                                pm_wct_budget *budget) {
  types->type = pm_wct_alloc(budget, table->count, sizeof *types->type);
  if (types->type == NULL) {
    return PM_WCT_ERROR_MEMORY;
  }
  types->count = table->count;
  for (size_t t = 0; t < table->count; t++) {
    types->type[t] = table->found[t].type;
  }
  pm_wct_status status = validate_values(types->type, types->count);
  if (status != PM_WCT_OK) {
    return status;
  }
  qsort(table->found, table->count, sizeof *table->found, compare_found);
  uint32_t *rank = table->slot;
  for (size_t t = 0; t < table->count; t++) {
    types->type[t] = table->found[t].type;
    rank[table->found[t].number] = (uint32_t)t;
  }
  for (size_t j = 0; j < n; j++) {
    types->of_job[j] = rank[types->of_job[j]];
  }
  return PM_WCT_OK;
}

pm_wct_status pm_wct_types_init(pm_wct_types *types, const pm_wct_instance *instance,
                                pm_wct_budget *budget) {
  *types = (pm_wct_types){0};
  pm_wct_status status = validate(instance);
  if (status != PM_WCT_OK) {
    return status;
  }
  type_table table = {0};
  types->of_job = pm_wct_alloc(budget, instance->n, sizeof *types->of_job);
  status = types->of_job != NULL && collect(&table, instance, types->of_job, budget)
               ? sort_found(types, &table, instance->n, budget)
               : PM_WCT_ERROR_MEMORY;
  pm_wct_free(budget, table.found);
  pm_wct_free(budget, table.slot);
  return status;
}

void pm_wct_types_free(pm_wct_types *types, pm_wct_budget *budget) {
  pm_wct_free(budget, types->type);
  pm_wct_free(budget, types->of_job);
}

/* A counting sort by efficiency class, which keeps ties in index order. */
bool pm_wct_types_order(const pm_wct_types *types, size_t n, uint32_t *order,
                        pm_wct_budget *budget) {
  uint32_t *class_of = pm_wct_alloc(budget, 2 * types->count, sizeof *class_of);
  if (class_of == NULL) {
    return false;
  }
  uint32_t *next = class_of + types->count;
  size_t position = 0;
  for (size_t t = 0; t < types->count; t++) {
    bool tied = t > 0 && pm_wct_smith_compare(&types->type[t - 1], &types->type[t]) == 0;
    class_of[t] = tied ? class_of[t - 1] : (uint32_t)t;
    next[t] = (uint32_t)position;
    position += types->type[t].count;
  }
  for (size_t j = 0; j < n; j++) {
    order[next[class_of[types->of_job[j]]]++] = (uint32_t)j;
  }
  pm_wct_free(budget, class_of);
  return true;
}

pm_wct_class_size pm_wct_measure_class(const pm_wct_type *type, size_t count) {
  pm_wct_class_size size = {0};
  for (size_t t = 0; t < count; t++) {
    size.unit = pm_wct_gcd(type[t].p, size.unit);
    size.length += type[t].p * (int64_t)type[t].count;
    size.jobs += type[t].count;
  }
  return size;
}

/* With S the sum of w*p and E the sum of w*start on one machine, B = (2E + S)/(2m) + S/2. Since
 * 2E + S <= 2 * total p * total w, every term fits 127 bits. */
pm_wct_wide pm_wct_types_base(const pm_wct_type *type, size_t count, int64_t m) {
  pm_wct_wide own = 0;
  pm_wct_wide doubled_midpoints = 0;
  pm_wct_wide load = 0;
  for (size_t t = 0; t < count; t++) {
    pm_wct_wide weight = (pm_wct_wide)type[t].w * type[t].count;
    pm_wct_wide length = (pm_wct_wide)type[t].p * type[t].count;
    own += weight * type[t].p;
    doubled_midpoints += weight * (2 * load + length);
    load += length;
  }
  return own / 2 + pm_wct_ceil_div(doubled_midpoints + own % 2 * m, 2 * (pm_wct_wide)m);
}
