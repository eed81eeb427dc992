// The searches of a shop's constraints. The search by rules leads where there is one, and what it
// leaves follows a list schedule.
#include "machines.hh"
#include "rules/hooks.hh"
#include "shop/list_search.hh"

namespace PmWct {
namespace {

using namespace Gecode;

constexpr const char *NAME = "PmWct::branch";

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
    post_list_search(home, NAME, durations, machine, start == nullptr ? IntVarArgs() : *start);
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
