/* Cools the prices of a branch until it is closed or plainly cannot be, and then splits it. A split
 * whose record is short is tried out first. Every split narrows a range, so the tree is finite. */
#include "engine/tree.h"

#include <math.h>
#include <string.h>

#define TRIAL_STEPS 20
#define BRANCH_STEPS 25
#define MOST_ROUNDS 8
#define COLDEST 0.004
/* Where a soft pass takes less work than this, more care with a branch pays in fewer branches. */
#define CHEAP_WORK 100000

struct pm_wct_branch {
  pm_wct_branch *next; /* at work */
  pm_wct_standing standing;
  pm_wct_side side; /* that made it; its distance is 0 once its gain is recorded */
  max_align_t state[];
};

/* The work on one branch. */
typedef struct {
  pm_wct_tree *tree;
  pm_wct_worker *worker;
  pm_wct_relaxation *relaxation;
  pm_wct_branch *branch; /* that the relaxation holds */
  double gain;           /* of the split that made it */
} visit;

static void save(pm_wct_branch *branch, pm_wct_worker *worker) {
  worker->leave(worker, branch->state);
  branch->standing = worker->relaxation->standing;
}

/* Returns a copy of `model`, or of the relaxation if that is null. Returns null without memory. */
static pm_wct_branch *new_branch(pm_wct_worker *worker, const pm_wct_branch *model) {
  size_t bytes = sizeof *model + worker->state_bytes;
  pm_wct_branch *branch = pm_wct_alloc(worker->relaxation->budget, 1, bytes);
  if (branch != NULL && model != NULL) {
    memcpy(branch, model, bytes);
  } else if (branch != NULL) {
    save(branch, worker);
  }
  return branch;
}

static bool goes_before(const pm_wct_branch *a, const pm_wct_branch *b) {
  return a->standing.bound != b->standing.bound ? a->standing.bound < b->standing.bound
                                                : a->standing.value < b->standing.value;
}

/* Makes room for two more branches. */
static bool grow_heap(pm_wct_tree *tree) {
  if (tree->waiting + 2 > tree->room) {
    size_t room = 2 * tree->waiting + 2;
    pm_wct_branch **heap = pm_wct_resize(tree->budget, tree->heap, room, sizeof(pm_wct_branch *));
    tree->room = heap != NULL ? room : tree->room;
    tree->heap = heap != NULL ? heap : tree->heap;
  }
  return tree->waiting + 2 <= tree->room;
}

static void push(pm_wct_tree *tree, pm_wct_branch *branch) {
  size_t place = tree->waiting++;
  for (; place > 0 && goes_before(branch, tree->heap[(place - 1) / 2]); place = (place - 1) / 2) {
    tree->heap[place] = tree->heap[(place - 1) / 2];
  }
  tree->heap[place] = branch;
}

/* Moves the first branch to those at work. The gap sinks to a leaf, and the last fills it. */
static pm_wct_branch *take_branch(pm_wct_tree *tree) {
  pm_wct_lock(&tree->lock);
  pm_wct_branch **heap = tree->heap;
  pm_wct_branch *first = tree->waiting == 0 ? NULL : heap[0];
  if (first != NULL) {
    pm_wct_branch *last = heap[--tree->waiting];
    size_t place = 0;
    for (size_t child = 1; child < tree->waiting; child = 2 * place + 1) {
      child += child + 1 < tree->waiting && goes_before(heap[child + 1], heap[child]);
      if (!goes_before(heap[child], last)) {
        break;
      }
      heap[place] = heap[child];
      place = child;
    }
    heap[place] = last;
    first->next = tree->at_work;
    tree->at_work = first;
  }
  pm_wct_unlock(&tree->lock);
  return first;
}

/* Puts those of the two `heirs` that exist and are open in the place of `branch`, and frees the
 * rest. Returns false without memory, and then `branch` stays at work for good. */
static bool replace(pm_wct_tree *tree, pm_wct_branch *branch, pm_wct_branch **heirs,
                    int64_t upper) {
  pm_wct_lock(&tree->lock);
  bool fits = grow_heap(tree);
  for (size_t i = 0; i < 2; i++) {
    if (fits && heirs[i] != NULL && heirs[i]->standing.bound < upper) {
      push(tree, heirs[i]);
    } else {
      pm_wct_free(tree->budget, heirs[i]);
    }
  }
  for (pm_wct_branch **link = &tree->at_work; fits && *link != NULL; link = &(*link)->next) {
    if (*link == branch) {
      *link = branch->next;
      pm_wct_free(tree->budget, branch);
      break;
    }
  }
  pm_wct_unlock(&tree->lock);
  return fits;
}

/* Branches start a round warmer than the root ended, where a few steps make more headway. */
bool pm_wct_tree_init(pm_wct_tree *tree, pm_wct_worker *worker) {
  const pm_wct_relaxation *root = worker->relaxation;
  size_t records = 2 * worker->decisions + PM_WCT_SPLIT_KINDS;
  *tree = (pm_wct_tree){
      .budget = root->budget,
      .lock = PM_WCT_NEW_MUTEX,
      .root = new_branch(worker, NULL),
      .root_bound = root->standing.bound,
      .record = pm_wct_alloc(root->budget, records, sizeof *tree->record),
  };
  bool fits = tree->root != NULL && tree->record != NULL && grow_heap(tree);
  pm_wct_branch *first = fits ? new_branch(worker, tree->root) : NULL;
  if (first != NULL) {
    first->standing.temperature /= PM_WCT_COOLING;
    push(tree, first);
  }
  return first != NULL;
}

void pm_wct_tree_free(pm_wct_tree *tree) {
  while (tree->at_work != NULL) {
    pm_wct_branch *branch = tree->at_work;
    tree->at_work = branch->next;
    pm_wct_free(tree->budget, branch);
  }
  while (tree->waiting > 0) {
    pm_wct_free(tree->budget, tree->heap[--tree->waiting]);
  }
  pm_wct_free(tree->budget, (void *)tree->heap);
  pm_wct_free(tree->budget, tree->root);
  pm_wct_free(tree->budget, tree->record);
}

bool pm_wct_tree_resume(pm_wct_tree *tree) {
  while (tree->at_work != NULL && grow_heap(tree)) {
    pm_wct_branch *branch = tree->at_work;
    tree->at_work = branch->next;
    push(tree, branch);
  }
  return tree->at_work == NULL;
}

int64_t pm_wct_tree_bound(pm_wct_tree *tree) {
  pm_wct_lock(&tree->lock);
  int64_t bound = tree->waiting == 0 ? INT64_MAX : tree->heap[0]->standing.bound;
  for (const pm_wct_branch *branch = tree->at_work; branch != NULL; branch = branch->next) {
    bound = pm_wct_min(bound, branch->standing.bound);
  }
  bound = pm_wct_max(bound, tree->root_bound);
  pm_wct_unlock(&tree->lock);
  return bound;
}

/* Returns false without memory. */
static bool enter(pm_wct_worker *worker, const pm_wct_branch *branch, bool is_root) {
  pm_wct_relaxation *relaxation = worker->relaxation;
  relaxation->standing = branch->standing;
  relaxation->rounds = 0;
  bool fits = !pm_wct_is_open(relaxation) || worker->enter(worker, branch->state, is_root);
  if (fits && pm_wct_is_open(relaxation)) {
    pm_wct_tighten(relaxation);
  }
  return fits;
}

/* A gain is the rise of the soft bound at the parent's temperature, so that gains compare. Merely
 * having fewer paths raises that by an entropy, which does not count. */
static bool note_gain(void *context) {
  visit *run = context;
  const pm_wct_relaxation *relaxation = run->relaxation;
  pm_wct_branch *branch = run->branch;
  if (branch->side.distance == 0) {
    return true;
  }
  if (pm_wct_is_open(relaxation)) {
    double entropy = -branch->standing.temperature * log(branch->side.share);
    double rise = relaxation->standing.soft_value - branch->standing.soft_value;
    run->gain = fmin(run->gain, fmax(rise - entropy, 0));
  }
  pm_wct_lock(&run->tree->lock);
  pm_wct_record_gain(run->tree->record, branch->side, run->gain);
  pm_wct_unlock(&run->tree->lock);
  branch->side.distance = 0;
  return true;
}

/* Prices a branch. Returns false without memory. */
static bool appraise(visit *run, pm_wct_branch *branch, bool trial) {
  pm_wct_relaxation *relaxation = run->relaxation;
  pm_wct_cooling cooling = {
      .climb.steps = trial ? TRIAL_STEPS : (run->worker->cheap ? 2 : 1) * BRANCH_STEPS,
      .rounds = trial ? 1 : MOST_ROUNDS,
      .doubt = run->worker->doubt,
      .coldest = COLDEST,
      .for_splitting = !trial,
      .after_round = note_gain,
      .context = run,
  };
  relaxation->standing = branch->standing;
  run->branch = branch;
  run->gain = pm_wct_gap(relaxation);
  return enter(run->worker, branch, false) && pm_wct_cool(relaxation, &cooling) && note_gain(run);
}

/* Makes the two halves, and rates the split again if it is worth a trial. */
static bool make_halves(visit *run, const pm_wct_branch *whole, pm_wct_split *split, double gap,
                        bool has_rivals, pm_wct_branch **half) {
  bool trial = has_rivals && (run->worker->cheap || !split->reliable);
  double gain[2] = {0, 0};
  for (int late = 0; late < 2; late++) {
    half[late] = new_branch(run->worker, whole);
    if (half[late] == NULL) {
      return false;
    }
    half[late]->side = split->side[late];
    double least = split->heat * gap / (double)run->relaxation->of.n;
    if (half[late]->standing.temperature < least) {
      half[late]->standing.temperature = least;
      half[late]->side.distance = 0;
    }
    run->worker->divide(run->worker, half[late]->state, split, late);
    if (trial) {
      if (!appraise(run, half[late], true)) {
        return false;
      }
      half[late]->standing = run->relaxation->standing;
      if (pm_wct_is_open(run->relaxation)) {
        save(half[late], run->worker);
      }
      gain[late] = run->gain;
    }
  }
  split->score = trial ? pm_wct_split_score(gain, gap) : split->score;
  return true;
}

/* Stores the halves of the best split in `best`. If there is none, the branch is its own heir, to
 * be closed at its next visit. */
static bool split_branch(visit *run, pm_wct_branch **best) {
  pm_wct_budget *budget = run->tree->budget;
  double gap = pm_wct_gap(run->relaxation);
  pm_wct_branch *whole = new_branch(run->worker, NULL);
  pm_wct_shortlist list = {.record = run->tree->record, .gap = gap};
  pm_wct_lock(&run->tree->lock);
  run->worker->propose(run->worker, &list);
  pm_wct_unlock(&run->tree->lock);
  pm_wct_split *split = list.split;
  size_t count = list.count;
  bool fits = whole != NULL;
  for (size_t k = 0, chosen = 0; k < count && fits; k++) {
    pm_wct_branch *half[2] = {NULL, NULL};
    fits = make_halves(run, whole, &split[k], gap, count > 1, half);
    chosen = split[k].score > split[chosen].score ? k : chosen;
    for (int late = 0; late < 2; late++) {
      pm_wct_free(budget, chosen == k ? best[late] : half[late]);
      best[late] = chosen == k ? half[late] : best[late];
    }
  }
  if (count == 0) {
    best[0] = whole;
  } else {
    pm_wct_free(budget, whole);
  }
  return fits;
}

/* A better schedule lets the root's prices cut more, which every later branch gains from. */
static bool cut_root(pm_wct_tree *tree, pm_wct_worker *worker) {
  pm_wct_relaxation *relaxation = worker->relaxation;
  if (!enter(worker, tree->root, true)) {
    return false;
  }
  worker->cut_for = relaxation->upper;
  worker->cheap = pm_wct_pass_work(relaxation) < CHEAP_WORK;
  pm_wct_lock(&tree->lock);
  tree->root_bound = pm_wct_max(tree->root_bound, relaxation->standing.bound);
  pm_wct_unlock(&tree->lock);
  return true;
}

bool pm_wct_tree_step(pm_wct_tree *tree, pm_wct_worker *worker) {
  pm_wct_relaxation *relaxation = worker->relaxation;
  pm_wct_branch *branch = take_branch(tree);
  if (branch == NULL) {
    return true;
  }
  if (worker->cut_for != relaxation->upper && !cut_root(tree, worker)) {
    return false;
  }
  visit run = {.tree = tree, .worker = worker, .relaxation = relaxation};
  pm_wct_branch *heirs[2] = {NULL, NULL};
  bool fits = appraise(&run, branch, false) &&
              (!pm_wct_is_open(relaxation) || worker->seek(worker->context, relaxation)) &&
              (!pm_wct_is_open(relaxation) || split_branch(&run, heirs));
  if (!fits) {
    pm_wct_free(tree->budget, heirs[0]);
    pm_wct_free(tree->budget, heirs[1]);
  }
  return fits && replace(tree, branch, heirs, relaxation->upper);
}
