/* Finds the job types with a hash table, and sorts only them. */
#include "jobs/types.h"

#include "jobs/sorting.h"

/* A table beyond the caches is read this many jobs early. */
#define AHEAD ((size_t)16)
#define CACHED_TYPES 30000

typedef struct {
  pm_wct_type *found; /* with room for slots / 2 */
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

static size_t first_slot(const type_table *table, int64_t p, int64_t w) {
  return pm_wct_hash((uint64_t)p * 0x9e3779b97f4a7c15U + (uint64_t)w) & (table->slots - 1);
}

static uint32_t *find_slot(const type_table *table, int64_t p, int64_t w) {
  for (size_t at = first_slot(table, p, w);; at++) {
    uint32_t *slot = &table->slot[at & (table->slots - 1)];
    if (*slot == 0 || (table->found[*slot - 1].p == p && table->found[*slot - 1].w == w)) {
      return slot;
    }
  }
}

static bool grow(type_table *table, size_t slots, pm_wct_budget *budget) {
  pm_wct_type *found = pm_wct_resize(budget, table->found, slots / 2, sizeof *found);
  if (found == NULL) {
    return false;
  }
  table->found = found;
  pm_wct_free(budget, table->slot);
  table->slot = pm_wct_alloc(budget, slots, sizeof *table->slot);
  table->slots = slots;
  for (size_t t = 0; table->slot != NULL && t < table->count; t++) {
    size_t at = first_slot(table, found[t].p, found[t].w);
    while (table->slot[at] != 0) {
      at = (at + 1) & (slots - 1);
    }
    table->slot[at] = (uint32_t)t + 1;
  }
  return table->slot != NULL;
}

/* Fetches a job's type, and the slot of one further on. */
static void fetch_ahead(const type_table *table, const int64_t *p, const int64_t *w) {
  uint32_t slot = table->slot[first_slot(table, p[0], w[0])];
  __builtin_prefetch(&table->found[slot - (slot > 0)]);
  __builtin_prefetch(&table->slot[first_slot(table, p[AHEAD], w[AHEAD])]);
}

static bool collect(type_table *table, const pm_wct_instance *instance, uint32_t *of_job,
                    pm_wct_budget *budget) {
  if (!grow(table, 1024, budget)) {
    return false;
  }
  for (size_t j = 0; j < instance->n; j++) {
    size_t growth = instance->n - j > 2 * table->slots ? 8 : 2;
    if (table->count == table->slots / 2 && !grow(table, growth * table->slots, budget)) {
      return false;
    }
    if (table->count >= CACHED_TYPES && j + 2 * AHEAD < instance->n) {
      fetch_ahead(table, instance->p + j + AHEAD, instance->w + j + AHEAD);
    }
    uint32_t *slot = find_slot(table, instance->p[j], instance->w[j]);
    if (*slot == 0) {
      table->found[table->count] = (pm_wct_type){instance->p[j], instance->w[j], 0};
      *slot = (uint32_t)++table->count;
    }
    of_job[j] = *slot - 1;
    table->found[*slot - 1].count++;
  }
  return true;
}

static pm_wct_status sort_found(pm_wct_types *types, type_table *table, size_t n,
                                pm_wct_budget *budget) {
  pm_wct_status status = validate_values(table->found, table->count);
  if (status != PM_WCT_OK) {
    return status;
  }
  uint32_t *rank = table->slot;
  types->count = table->count;
  types->type = pm_wct_resize(budget, NULL, table->count, sizeof *types->type);
  if (types->type == NULL ||
      !pm_wct_sort_types(types->type, rank, table->found, table->count, budget)) {
    return PM_WCT_ERROR_MEMORY;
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
