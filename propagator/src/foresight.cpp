// A planner goes first, since its brancher does.
#include "foresight.hh"

#include "rules/hooks.hh"
#include "start_domains/brancher.hh"

namespace PmWct {

Foresight::Foresight(Gecode::Space &root, Guides guides, Gecode::StatusStatistics &statistics) {
  if (root.failed()) {
    return;
  }
  if (Ruled::has_planner(root)) {
    guide = Ruled::send_planner_ahead(root);
  } else if (guides == ALL) {
    guide = Start::GuidedBrancher::send_guide_ahead(root, statistics);
  }
}

Foresight::~Foresight() {
  if (guide != nullptr) {
    guide->abandon();
  }
}

bool Foresight::has_news() const {
  return guide != nullptr && guide->has_news();
}

void Foresight::end() {
  if (guide != nullptr) {
    guide->recall();
  }
}

} // namespace PmWct
