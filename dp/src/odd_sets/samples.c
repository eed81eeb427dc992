/* All paths pass a job before any goes on, so its nodes are fetched only once. */
#include "odd_sets/samples.h"

#include "kernels/fast_math.h"

#include <math.h>

typedef struct {
  const pm_wct_pairing *pairing;
  double *chance; /* of each node to skip */
  uint64_t seed;
  size_t parts;
  pm_wct_path_bits *runs;
} drawing;

/* Moves those of 64 paths on that are at a node from `first` up. Returns which ones take. */
static uint64_t pass_job(const drawing *self, int32_t *at, int32_t first, uint64_t *seed) {
  const pm_wct_decision *node = self->pairing->diagram.whole.node;
  uint64_t deciding = 0;
  for (size_t path = 64; path-- > 0;) {
    deciding = 2 * deciding + (at[path] >= first);
  }
  uint64_t taking = 0;
  for (; deciding != 0; deciding &= deciding - 1) {
    int path = __builtin_ctzll(deciding);
    int32_t v = at[path];
    int32_t takes = (double)pm_wct_random(seed, 1 << 30) >= self->chance[v] * (1 << 30);
    taking |= (uint64_t)takes << path;
    at[path] = node[v].skip + takes * (node[v].take - node[v].skip);
  }
  return taking;
}

static void draw_part(void *context, size_t part) {
  const drawing *self = context;
  const pm_wct_pairing *pairing = self->pairing;
  size_t first_word = part * PM_WCT_SAMPLE_WORDS / self->parts;
  size_t words = (part + 1) * PM_WCT_SAMPLE_WORDS / self->parts - first_word;
  uint64_t seed = pm_wct_hash(self->seed + part);
  int32_t at[PM_WCT_SAMPLES];
  for (size_t path = 0; path < PM_WCT_SAMPLES; path++) {
    at[path] = pairing->diagram.whole.root;
  }
  int32_t first = pairing->diagram.whole.size;
  for (size_t j = 0; j < pairing->relaxation.of.n && pm_wct_spend(pairing->budget, 150 * words);
       j++) {
    first = pm_wct_first_node_of(pairing, j, first);
    for (size_t i = 0; i < words; i++) {
      self->runs[j].word[first_word + i] = pass_job(self, at + 64 * i, first, &seed);
    }
  }
}

bool pm_wct_draw_samples(const pm_wct_pairing *pairing, uint64_t seed, pm_wct_path_bits *runs) {
  const pm_wct_relaxation *relaxation = &pairing->relaxation;
  const pm_wct_diagram *diagram = &pairing->diagram.whole;
  double per_tick = ldexp(1 / relaxation->standing.temperature, -relaxation->precision);
  double *soft = pm_wct_soft_values(&pairing->diagram, pairing->role_ticks, per_tick);
  if (soft == NULL) {
    return false;
  }
  for (int32_t v = pm_wct_stopped(pairing->budget) ? 0 : diagram->size;
       v-- > PM_WCT_FIRST_NODE && pm_wct_goes_on(pairing->budget, (size_t)v);) {
    soft[v] = pm_wct_decay(soft[diagram->node[v].skip] - soft[v]);
  }
  size_t parts = pm_wct_min_size(pm_wct_hands(pairing->budget), PM_WCT_SAMPLE_WORDS / 8);
  pm_wct_divide_work(pairing->budget, parts, draw_part,
                     &(drawing){pairing, soft, seed, parts, runs});
  pm_wct_free(pairing->budget, soft);
  return true;
}
