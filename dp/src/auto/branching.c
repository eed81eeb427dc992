/* A node is a set of windows. It is closed by its priced bound or by a small exact search, or else
 * one job's window is cut in two. Once every start is fixed, the search has one state a job, so
 * the tree is finite. */
#include "auto/branching.h"

#include <math.h>
#include <string.h>

#define NODE_WIDTH 100
/* A node's first temperature, in gaps per job, and the least gap that counts for it. */
#define NODE_HEAT 2
#define LEAST_GAP 0.3
#define MOST_ROUNDS 8

struct pm_wct_branch {
  pm_wct_branch *next;
  bool taken;
  int64_t bound;
  double value;              /* an estimate of the parent's best bound */
  pm_wct_cut_record *record; /* of the cut that made this node; null at the root */
  double moved;
  pm_wct_window *window;
  double price[];
};

static pm_wct_branch *make_node(const pm_wct_priced_graph *source, int64_t bound) {
  size_t n = source->graph.problem->n;
  pm_wct_branch *node = pm_wct_alloc(source->graph.budget, 1,
                                     sizeof *node + n * (sizeof(double) + sizeof(pm_wct_window)));
  if (node != NULL) {
    node->bound = bound;
    node->value = source->value;
    node->window = (pm_wct_window *)(void *)(node->price + n);
    memcpy(node->price, source->price, n * sizeof(double));
    memcpy(node->window, source->graph.window, n * sizeof(pm_wct_window));
  }
  return node;
}

bool pm_wct_branching_init(pm_wct_branching *tree, const pm_wct_priced_graph *root,
                           pm_wct_incumbent *incumbent) {
  *tree = (pm_wct_branching){
      .incumbent = incumbent,
      .lock = PTHREAD_MUTEX_INITIALIZER,
      .nodes = make_node(root, incumbent->bound),
      .history =
          pm_wct_alloc(incumbent->budget, 2 * incumbent->problem->n, sizeof(pm_wct_cut_record)),
  };
  return tree->nodes != NULL && tree->history != NULL;
}

void pm_wct_branching_free(pm_wct_branching *tree) {
  while (tree->nodes != NULL) {
    pm_wct_branch *node = tree->nodes;
    tree->nodes = node->next;
    pm_wct_free(tree->incumbent->budget, node);
  }
  if (tree->incumbent != NULL) {
    pm_wct_free(tree->incumbent->budget, tree->history);
  }
}

static pm_wct_branch *take_node(pm_wct_branching *tree) {
  pthread_mutex_lock(&tree->lock);
  pm_wct_branch *node = tree->nodes;
  while (node != NULL && node->taken) {
    node = node->next;
  }
  if (node != NULL) {
    node->taken = true;
  }
  pthread_mutex_unlock(&tree->lock);
  return node;
}

/* Puts the two `children`, if any, in the place of `node`. Every schedule that beats the incumbent
 * is in some node, so the least bound of all nodes holds. */
static void replace_node(pm_wct_branching *tree, pm_wct_branch *node,
                         pm_wct_branch *const *children) {
  pthread_mutex_lock(&tree->lock);
  pm_wct_branch **link = &tree->nodes;
  while (*link != node) {
    link = &(*link)->next;
  }
  *link = node->next;
  if (children != NULL) {
    children[1]->next = node->next;
    children[0]->next = children[1];
    *link = children[0];
  }
  int64_t bound = INT64_MAX;
  for (const pm_wct_branch *open = tree->nodes; open != NULL; open = open->next) {
    bound = pm_wct_min(bound, open->bound);
  }
  pthread_mutex_unlock(&tree->lock);
  pm_wct_offer_bound(tree->incumbent, bound);
  pm_wct_free(tree->incumbent->budget, node);
}

/* Prices until the node is closed, or colder rounds could not close it. Returns its bound, or -1
 * without memory. */
static int64_t bound_node(const pm_wct_branch *node, pm_wct_priced_graph *workspace,
                          pm_wct_incumbent *incumbent) {
  size_t n = incumbent->problem->n;
  memcpy(workspace->graph.window, node->window, n * sizeof *node->window);
  memcpy(workspace->price, node->price, n * sizeof *node->price);
  int64_t upper = incumbent->cost;
  if (node->bound >= upper || !pm_wct_graph_update(&workspace->graph) ||
      pm_wct_priced_bound(workspace, upper) >= upper) {
    return upper;
  }
  double target = (double)(upper - 1);
  pm_wct_priced_warm(workspace, NODE_HEAT * fmax(target - node->value, LEAST_GAP) / (double)n);
  int64_t bound = node->bound;
  do {
    if (!pm_wct_priced_cool(workspace, upper, false)) {
      return -1;
    }
    bound = pm_wct_max(bound, pm_wct_priced_bound(workspace, upper));
  } while (bound < upper && workspace->rounds < MOST_ROUNDS &&
           workspace->value + pm_wct_priced_headroom(workspace) > target);
  if (bound >= upper) {
    return bound;
  }
  int64_t searched = pm_wct_priced_beam(workspace, NODE_WIDTH, workspace->temperature, incumbent);
  return searched < 0 ? searched : pm_wct_max(bound, searched);
}

static bool split_node(pm_wct_branching *tree, pm_wct_branch *node, pm_wct_priced_graph *workspace,
                       int64_t bound) {
  pm_wct_soft_fill(&workspace->soft, workspace->price, workspace->temperature);
  pm_wct_soft_evaluate(&workspace->soft, workspace->price);
  pthread_mutex_lock(&tree->lock);
  pm_wct_cut cut = pm_wct_choose_cut(&workspace->soft, tree->history);
  pthread_mutex_unlock(&tree->lock);
  pm_wct_branch *side[2] = {make_node(workspace, bound), make_node(workspace, bound)};
  if (side[0] == NULL || side[1] == NULL) {
    pm_wct_free(tree->incumbent->budget, side[0]);
    pm_wct_free(tree->incumbent->budget, side[1]);
    return false;
  }
  side[0]->window[cut.job].last = cut.last_early;
  side[1]->window[cut.job].first = cut.last_early + 1;
  for (size_t late = 0; late < 2; late++) {
    side[late]->record = &tree->history[2 * cut.job + late];
    side[late]->moved = cut.moved[late];
  }
  size_t likelier = cut.moved[1] < cut.moved[0];
  replace_node(tree, node, (pm_wct_branch *[]){side[likelier], side[1 - likelier]});
  return true;
}

bool pm_wct_branching_step(pm_wct_branching *tree, pm_wct_priced_graph *workspace) {
  pm_wct_branch *node = take_node(tree);
  if (node == NULL) {
    return true;
  }
  int64_t bound = bound_node(node, workspace, tree->incumbent);
  if (bound < 0 || pm_wct_stopped(tree->incumbent->budget)) {
    return bound >= 0;
  }
  int64_t upper = tree->incumbent->cost;
  double headroom = pm_wct_priced_headroom(workspace) / (workspace->rounds < 2 ? 2 : 1);
  workspace->value =
      fmax(node->value, bound >= upper ? (double)upper - 0.8 : workspace->value + headroom);
  if (node->record != NULL && node->bound < upper) {
    pthread_mutex_lock(&tree->lock);
    node->record->gain += workspace->value - node->value;
    node->record->moved += node->moved;
    pthread_mutex_unlock(&tree->lock);
  }
  if (bound < upper) {
    return split_node(tree, node, workspace, bound);
  }
  replace_node(tree, node, NULL);
  return true;
}
