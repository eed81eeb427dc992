/* The dynamic program for two machines, in a dense array over the difference of their loads.
 * Cell i stands for the smaller load total / 2 - i, so for a difference of 2i or 2i + 1. */
#include "deviation/deviation.h"

#include <math.h>

#define UNREACHED INT64_MAX
#define WORK_PER_MOVE 2
#define LAYERS_PER_BOUND 16

/* A cell's code is twice the move that reached it, plus 1 if the machines changed rank. */
typedef struct {
  size_t first; /* the stage at which the layer starts */
  unsigned code_bits;
  uint32_t *codes; /* packed */
} dense_layer;

typedef struct {
  pm_wct_plan *plan;
  size_t layers;
  size_t old_width; /* up to the last cell that is reached */
  int64_t *old_cost;
  int64_t *new_cost;
  uint32_t *code;
  dense_layer *trail; /* by the stage at which each ends */
} dense_search;

static size_t window_width(const pm_wct_stage *stage) {
  int64_t least = pm_wct_max(stage->low, stage->total - stage->high);
  return (size_t)pm_wct_max(0, stage->total / 2 - least + 1);
}

static size_t widest_window(const pm_wct_plan *plan) {
  size_t widest = 1;
  for (size_t j = 0; j <= plan->problem->n; j = pm_wct_layer_end(plan, j)) {
    widest = pm_wct_max_size(widest, window_width(&plan->stage[j]));
  }
  return widest;
}

bool pm_wct_suits_two_machines(const pm_wct_plan *plan) {
  if (plan->problem->m != 2) {
    return false;
  }
  double cells = (double)widest_window(plan);
  double bytes = cells * (2 * sizeof(int64_t) + sizeof(uint32_t));
  return 2 * bytes <= (double)pm_wct_memory_left(plan->budget) &&
         cells <= exp2((double)plan->problem->n);
}

/* A single job as a class of its own, in `storage`. */
static pm_wct_class_moves moves_of(const pm_wct_plan *plan, size_t first, int64_t storage[10]) {
  if (plan->stage[first].moves != NULL) {
    return *plan->stage[first].moves;
  }
  pm_wct_class_moves moves = {
      .count = 2, .load = storage, .weight = storage + 4, .own_cost = storage + 8};
  for (size_t i = 0; i < 2; i++) {
    for (size_t l = 0; l < 2; l++) {
      moves.load[2 * i + l] = i == l ? plan->problem->p[first] : 0;
      moves.weight[2 * i + l] = i == l ? plan->problem->w[first] : 0;
    }
    moves.own_cost[i] = plan->problem->w[first] * plan->problem->p[first];
  }
  return moves;
}

/* Each further cell has one unit more on the machine that was ahead, so the cost is linear. */
static void apply_move(dense_search *run, const pm_wct_stage *before, const pm_wct_stage *after,
                       const pm_wct_class_moves *moves, size_t move, size_t width) {
  const int64_t *weight = moves->weight + 2 * move;
  const int64_t *restrict old_cost = run->old_cost;
  int64_t *restrict new_cost = run->new_cost;
  uint32_t *restrict code = run->code;
  int64_t half = before->total / 2;
  int64_t behind = after->total / 2 - half - moves->load[2 * move];
  int64_t odd = after->total % 2;
  int64_t slope = weight[1] - weight[0];
  pm_wct_wide added = moves->own_cost[move] + (pm_wct_wide)weight[0] * half +
                      (pm_wct_wide)weight[1] * (before->total - half);
  for (size_t i = 0, end = run->old_width; i < end; i++, behind++, added += slope) {
    size_t cell = (size_t)(behind < 0 ? -behind - odd : behind);
    pm_wct_wide cost = added + old_cost[i];
    if (cell < width && cost < new_cost[cell]) {
      new_cost[cell] = (int64_t)cost;
      code[cell] = (uint32_t)(2 * move + (behind < 0));
    }
  }
}

static pm_wct_wide bound_of(const dense_search *run, const pm_wct_stage *stage, size_t cell) {
  int64_t smaller = stage->total / 2 - (int64_t)cell;
  int64_t loads[] = {smaller, stage->total - smaller};
  return run->new_cost[cell] <= run->plan->most_cost
             ? pm_wct_scaled_bound(stage, run->new_cost[cell], loads, 2)
             : pm_wct_scaled_cutoff(run->plan, stage);
}

/* Drops the last cells while they cannot beat the incumbent, and returns the width that is left.
 * Bounding a cell costs more than moving it, so only some layers give a bound. */
static size_t prune(dense_search *run, const pm_wct_stage *stage, size_t width) {
  pm_wct_wide least = pm_wct_scaled_cutoff(run->plan, stage);
  while (width > 0 && bound_of(run, stage, width - 1) >= least) {
    width--;
  }
  bool is_last = width == 0 || stage == &run->plan->stage[run->plan->problem->n];
  if (!is_last && run->layers++ % LAYERS_PER_BOUND != 0) {
    run->plan->budget->states += width;
    return width;
  }
  for (size_t i = 0; i < width; i++) {
    pm_wct_wide bound = bound_of(run, stage, i);
    least = bound < least ? bound : least;
  }
  pm_wct_finish_layer(run->plan, stage, width, least);
  return width;
}

static bool keep_codes(dense_search *run, size_t first, size_t moves, size_t width) {
  dense_layer *layer = &run->trail[pm_wct_layer_end(run->plan, first)];
  *layer = (dense_layer){.first = first, .code_bits = 2};
  while ((uint64_t)1 << layer->code_bits < 2 * moves) {
    layer->code_bits *= 2;
  }
  layer->codes =
      pm_wct_alloc(run->plan->budget, width * layer->code_bits / 32 + 1, sizeof(uint32_t));
  for (size_t i = 0, word = 0; layer->codes != NULL && i < width; word++) {
    uint32_t packed = 0;
    for (unsigned bit = 0; bit < 32 && i < width; bit += layer->code_bits) {
      packed |= run->code[i++] << bit;
    }
    layer->codes[word] = packed;
  }
  return layer->codes != NULL;
}

static uint32_t code_at(const dense_layer *layer, size_t cell) {
  size_t bit = cell * layer->code_bits;
  return layer->codes[bit / 32] >> bit % 32 & UINT32_MAX >> (32 - layer->code_bits);
}

/* Returns false if no state is left, or if a limit is reached. */
static bool build_layer(dense_search *run, size_t first) {
  const pm_wct_stage *before = &run->plan->stage[first];
  const pm_wct_stage *after = &run->plan->stage[pm_wct_layer_end(run->plan, first)];
  size_t growth = (size_t)(after->total - before->total) / 2 + 1;
  size_t width = pm_wct_min_size(window_width(after), run->old_width + growth);
  for (size_t i = 0; i < width; i++) {
    run->new_cost[i] = UNREACHED;
    run->code[i] = 0;
  }
  int64_t storage[10];
  pm_wct_class_moves moves = moves_of(run->plan, first, storage);
  for (size_t move = 0; move < moves.count; move++) {
    apply_move(run, before, after, &moves, move, width);
    if (!pm_wct_spend(run->plan->budget, WORK_PER_MOVE * (run->old_width + width / moves.count))) {
      return false;
    }
  }
  run->old_width = prune(run, after, width);
  int64_t *spare = run->old_cost;
  run->old_cost = run->new_cost;
  run->new_cost = spare;
  return run->old_width > 0 && keep_codes(run, first, moves.count, run->old_width);
}

static void trace_back(const dense_search *run) {
  size_t cell = 0;
  for (size_t i = 1; i < run->old_width; i++) {
    cell = run->old_cost[i] < run->old_cost[cell] ? i : cell;
  }
  for (size_t end = run->plan->problem->n; end > 0; end = run->trail[end].first) {
    const dense_layer *layer = &run->trail[end];
    pm_wct_stage *before = &run->plan->stage[layer->first];
    uint32_t code = code_at(layer, cell);
    int64_t total = run->plan->stage[end].total;
    int64_t smaller = total / 2 - (int64_t)cell;
    int64_t storage[10];
    before->choice = code / 2;
    int64_t added = moves_of(run->plan, layer->first, storage).load[(size_t)2 * before->choice];
    cell = (size_t)(before->total / 2 - ((code % 2 == 1 ? total - smaller : smaller) - added));
  }
}

static pm_wct_search_end build_layers(dense_search *run) {
  for (size_t j = 0; j < run->plan->problem->n; j = pm_wct_layer_end(run->plan, j)) {
    if (!build_layer(run, j)) {
      return PM_WCT_SEARCH_ENDED;
    }
  }
  trace_back(run);
  return PM_WCT_SEARCH_FOUND;
}

pm_wct_search_end pm_wct_two_machine_search(pm_wct_plan *plan) {
  pm_wct_budget *budget = plan->budget;
  size_t cells = widest_window(plan);
  dense_search run = {
      .plan = plan,
      .old_width = 1,
      .old_cost = pm_wct_alloc(budget, cells, sizeof *run.old_cost),
      .new_cost = pm_wct_alloc(budget, cells, sizeof *run.new_cost),
      .code = pm_wct_alloc(budget, cells, sizeof *run.code),
      .trail = pm_wct_alloc(budget, plan->problem->n + 1, sizeof *run.trail),
  };
  pm_wct_search_end end = PM_WCT_SEARCH_ENDED;
  if (run.old_cost != NULL && run.new_cost != NULL && run.code != NULL && run.trail != NULL) {
    end = build_layers(&run);
    for (size_t j = 0; j <= plan->problem->n; j++) {
      pm_wct_free(budget, run.trail[j].codes);
    }
  }
  pm_wct_free(budget, run.old_cost);
  pm_wct_free(budget, run.new_cost);
  pm_wct_free(budget, run.code);
  pm_wct_free(budget, run.trail);
  return end;
}
