/* Two labels a cell replace one for each job, so a pass is linear in the arcs. */
#include "timeline/paths.h"

static const pm_wct_label empty_path = {0, 0, -1, -1, -1};

static inline void offer(pm_wct_label *label, int64_t value, int32_t job, int32_t arc) {
  if (value < label->best) {
    if (job != label->job) {
      label->second = label->best;
      label->second_arc = label->best_arc;
    }
    label->best = value;
    label->best_arc = arc;
    label->job = job;
  } else if (value < label->second && job != label->job) {
    label->second = value;
    label->second_arc = arc;
  }
}

/* The hot pass. The running label stays in registers, and most arcs fall at one comparison. */
void pm_wct_paths_from(const pm_wct_grid *grid, const int64_t *price, pm_wct_label *label) {
  const pm_wct_arc *arc = grid->arc;
  pm_wct_label here = empty_path;
  label[grid->cells] = here;
  for (int32_t t = grid->cells; t-- > 0;) {
    int32_t stop = grid->first_arc[t + 1];
    for (int32_t a = grid->first_arc[t]; a < stop; a++) {
      int64_t value = arc[a].cost - price[arc[a].job];
      const pm_wct_label *rest = &label[arc[a].end];
      if (__builtin_expect(value + rest->best < here.second, 0)) {
        offer(&here, value + pm_wct_beside(rest, arc[a].job), arc[a].job, a);
      }
    }
    label[t] = here;
  }
}

void pm_wct_paths_to(const pm_wct_grid *grid, const int64_t *price, pm_wct_label *label) {
  const pm_wct_arc *arc = grid->arc;
  for (int32_t t = 0; t <= grid->cells; t++) {
    label[t] = empty_path;
  }
  for (int32_t t = 0; t < grid->cells; t++) {
    pm_wct_label here = label[t];
    for (int32_t a = grid->first_arc[t]; a < grid->first_arc[t + 1]; a++) {
      int32_t job = arc[a].job;
      offer(&label[arc[a].end], pm_wct_beside(&here, job) + arc[a].cost - price[job], job, a);
    }
    offer(&label[t + 1], here.best, here.job, here.best_arc);
    offer(&label[t + 1], here.second, here.second_arc < 0 ? -1 : arc[here.second_arc].job,
          here.second_arc);
  }
}

void pm_wct_paths_plain(const pm_wct_grid *grid, const int64_t *price, int64_t *through,
                        int64_t *scratch) {
  const pm_wct_arc *arc = grid->arc;
  int64_t *after = scratch;
  for (int32_t a = grid->arcs; a-- > 0;) {
    after[a] = 0;
    for (int32_t b = grid->first_arc[arc[a].end]; b < grid->arcs; b++) {
      if (arc[b].job != arc[a].job) {
        after[a] = pm_wct_min(after[a], arc[b].cost - price[arc[b].job] + after[b]);
      }
    }
  }
  for (int32_t a = 0; a < grid->arcs; a++) {
    int64_t before = 0;
    for (int32_t b = 0; b < a; b++) {
      if (arc[b].job != arc[a].job && grid->first_arc[arc[b].end] <= a) {
        before = pm_wct_min(before, through[b] - after[b]);
      }
    }
    through[a] = before + arc[a].cost - price[arc[a].job] + after[a];
  }
}
