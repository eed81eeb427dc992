// Cuts the breaks out of the domains, where the cost bound sees them.
#include "shifts.hh"

#include <utility>
#include <vector>

namespace PmWct::Fzn {

void post_shifts(Gecode::Home home, const Gecode::IntArgs &p, const Gecode::IntVarArgs &start,
                 const Gecode::IntArgs &opens, const Gecode::IntArgs &closes) {
  for (int j = 0; j < p.size(); j++) {
    std::vector<std::pair<int, int>> ranges;
    for (int k = 0; k < opens.size(); k++) {
      if (static_cast<long long>(opens[k]) + p[j] <= closes[k]) {
        ranges.emplace_back(opens[k], closes[k] - p[j]);
      }
    }
    if (ranges.empty()) {
      home.fail();
      return;
    }
    dom(home, start[j], Gecode::IntSet(std::as_const(ranges)));
  }
}

} // namespace PmWct::Fzn
