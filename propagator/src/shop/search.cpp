// The searches of a shop's constraints. The search by rules leads where there is one, and what it
// leaves follows a list schedule.
#include "machines.hh"
#include "rules/hooks.hh"
#include "shop/durations.hh"

namespace PmWct {
namespace {

using namespace Gecode;

constexpr const char *NAME = "PmWct::branch";
/// Of a job's machines, the list schedule looks at only so many.
constexpr int MOST_VALUES = 1024;

void post_list_search(Home home, const Durations &durations, const IntVarArgs &machine,
                      const IntVarArgs &start) {
  std::vector<std::int64_t> shortest;
  shortest.reserve(durations.w.size());
  for (int j = 0; j < durations.jobs(); j++) {
    shortest.push_back(durations.range(j, machine[j]).first);
  }
  const pm_wct_instance jobs{shortest.size(), 1, shortest.data(), durations.w.data()};
  std::vector<std::uint32_t> order(jobs.n);
  check_status(NAME, pm_wct_smith_order(&jobs, order.data()));
  IntVarArgs machines;
  IntVarArgs starts;
  const auto listed = std::make_shared<std::vector<int>>();
  std::unordered_map<int, std::int64_t> load;
  for (const std::uint32_t job : order) {
    const int j = static_cast<int>(job);
    std::pair<std::int64_t, int> best{INT64_MAX, machine[j].min()};
    int left = MOST_VALUES;
    for (IntVarValues value(machine[j]); value() && left-- > 0; ++value) {
      const std::pair own{load[value.val()] + durations.on(j, value.val()), value.val()};
      best = durations.runs(value.val()) ? std::min(best, own) : best;
    }
    load[best.second] += durations.on(j, best.second);
    listed->push_back(best.second);
    machines << machine[j];
    starts << (start.size() > 0 ? IntVarArgs{start[j]} : IntVarArgs());
  }
  const auto preferred = [listed](const Space & /*home*/, const IntVar &own, int place) {
    return own.in((*listed)[place]) ? (*listed)[place] : own.min();
  };
  Gecode::branch(home, machines, INT_VAR_NONE(), INT_VAL(preferred));
  Gecode::branch(home, starts, INT_VAR_MIN_MIN(), INT_VAL_MIN());
}

void post_search(Home home, const Shop &shop, const IntVarArgs &machine, const IntVarArgs *start,
                 const IntVar &cost) {
  const Durations durations(NAME, shop);
  check_size(NAME, shop.w, "machine", machine.size(), "w");
  check_size(NAME, shop.w, "start", start == nullptr ? shop.w.size() : start->size(), "w");
  durations.restrict(home, machine);
  if (home.failed()) {
    return;
  }
  const std::optional<IntArgs> p = durations.if_plain(machine);
  if (p && start == nullptr) {
    branch(home, *p, shop.w, machine, cost);
  } else if (p) {
    branch(home, *p, shop.w, machine, *start, cost);
  } else {
    Ruled::post_search(home, shop.w, machine, start == nullptr ? IntVarArgs() : *start, cost);
    post_list_search(home, durations, machine, start == nullptr ? IntVarArgs() : *start);
  }
}

} // namespace

void branch(Home home, const Shop &shop, const IntVarArgs &machine, IntVar cost) {
  post_search(home, shop, machine, nullptr, cost);
}

void branch(Home home, const Shop &shop, const IntVarArgs &machine, const IntVarArgs &start,
            IntVar cost) {
  post_search(home, shop, machine, &start, cost);
}

void branch(Home home, const IntArgs &p, const IntArgs &w, int m, const BoolVarArgs &runs,
            const IntVarArgs &start, IntVar cost) {
  check_size(NAME, p, "runs", runs.size());
  check_size(NAME, p, "start", start.size());
  if (home.failed()) {
    return;
  }
  if (std::all_of(runs.begin(), runs.end(), [](const BoolVar &own) { return own.one(); })) {
    branch(home, p, w, m, start, cost);
    return;
  }
  Ruled::post_search(home, w, {}, start, cost);
  Gecode::branch(home, runs, BOOL_VAR_NONE(), BOOL_VAL_MAX());
  Gecode::branch(home, start, INT_VAR_MIN_MIN(), INT_VAL_MIN());
}

} // namespace PmWct
