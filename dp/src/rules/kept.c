/* The diagrams that outlive a formulation. Machines share them. */
#include "rules/ruled.h"

static void replace_diagram(pm_wct_ruled *ruled, size_t machine, const pm_wct_diagram *made) {
  const pm_wct_diagram *old = ruled->refined[machine];
  bool in_use = false;
  ruled->refined[machine] = made;
  for (size_t k = 0; k < ruled->scope.book->problem.m; k++) {
    in_use = in_use || ruled->refined[k] == old;
  }
  if (!in_use) {
    pm_wct_free(ruled->budget, (void *)old);
  }
}

void pm_wct_give_diagram(pm_wct_ruled *ruled, size_t group, const pm_wct_diagram *made) {
  for (size_t k = 0; k < ruled->scope.book->problem.m; k++) {
    if (ruled->group_of[k] == group) {
      replace_diagram(ruled, k, made);
    }
  }
}

bool pm_wct_keep_diagrams(pm_wct_ruled *ruled) {
  for (size_t g = 0; g < ruled->groups; g++) {
    const pm_wct_diagram *diagram = ruled->group[g].diagram.diagram;
    const pm_wct_diagram *copy =
        diagram == NULL ? NULL : pm_wct_copy_diagram(diagram, ruled->budget);
    if (diagram != NULL && copy == NULL) {
      return false;
    }
    pm_wct_give_diagram(ruled, g, copy);
  }
  return true;
}

void pm_wct_unrefine(pm_wct_ruled *ruled) {
  for (size_t k = 0; k < ruled->scope.book->problem.m; k++) {
    replace_diagram(ruled, k, NULL);
  }
}
