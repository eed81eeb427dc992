/* Scratch memory that only grows, so that a query in a warm workspace allocates nothing. */
#include "assignment/node.h"

#include <stdlib.h>

struct pm_wct_workspace {
  void *data[PM_WCT_BUFFER_COUNT];
  size_t bytes[PM_WCT_BUFFER_COUNT];
};

pm_wct_workspace *pm_wct_workspace_new(void) {
  return calloc(1, sizeof(pm_wct_workspace));
}

void pm_wct_workspace_free(pm_wct_workspace *workspace) {
  for (size_t i = 0; workspace != NULL && i < PM_WCT_BUFFER_COUNT; i++) {
    free(workspace->data[i]);
  }
  free(workspace);
}

void *pm_wct_reserve(pm_wct_node *node, pm_wct_buffer buffer, size_t bytes) {
  pm_wct_workspace *workspace = node->workspace;
  if (bytes >= workspace->bytes[buffer]) {
    size_t roomy = bytes + bytes / 2 + 1;
    void *data = realloc(workspace->data[buffer], roomy);
    if (data == NULL) {
      node->budget.system_refused = true;
      return NULL;
    }
    workspace->data[buffer] = data;
    workspace->bytes[buffer] = roomy;
  }
  return workspace->data[buffer];
}

typedef struct {
  char *block; /* null while measuring */
  size_t used;
} carver;

static void *carve(carver *from, size_t count, size_t size) {
  void *part = from->block == NULL ? NULL : from->block + from->used;
  from->used += (count * size + 7) / 8 * 8;
  return part;
}

static void carve_node(carver *from, pm_wct_node *node) {
  size_t m = node->m;
  size_t layers = node->count + 1;
  size_t rows = node->jobs->scale > 0 ? layers : 0;
  node->layers = carve(from, layers, sizeof *node->layers);
  node->groups = carve(from, m, sizeof *node->groups);
  node->group_of = carve(from, m, sizeof *node->group_of);
  node->fixed_columns = carve(from, 2 * layers * m, sizeof *node->fixed_columns);
  node->row_room = carve(from, rows * m, sizeof *node->row_room);
  node->variables = carve(from, 3 * rows + m, sizeof *node->variables);
  node->old_prices = carve(from, rows > 0 ? node->jobs->shape.n + m : 0, sizeof *node->old_prices);
  node->room = carve(from, m, sizeof *node->room);
  node->layer_starts = carve(from, 2 * (layers + 1), sizeof *node->layer_starts);
  node->marks = carve(from, m * pm_wct_max_size(layers, m), sizeof *node->marks);
}

bool pm_wct_furnish(pm_wct_node *node) {
  carver from = {NULL, 0};
  carve_node(&from, node);
  from = (carver){pm_wct_reserve(node, PM_WCT_BUFFER_NODE, from.used), 0};
  carve_node(&from, node);
  return from.block != NULL;
}
