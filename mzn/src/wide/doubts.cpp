// Bounds the solutions that would refute a claim: by propagation, by probing and by compression.
#include "wide/doubts.hh"

#include "wide/compression.hh"

#include <array>

namespace PmWct::Fzn {
namespace {

/// The values of a variable below and above its room.
std::array<Interval, 2> beyond(const Variable &variable) {
  return {{{-HUGE_VAL, variable.room.min - 1}, {variable.room.max + 1, HUGE_VAL}}};
}

} // namespace

Doubts::Doubts(const Outline &model, const Translation &translated, Ranges known)
    : outline(model), translation(translated), quick(std::move(known)) {
  const auto add = [&](double weight, const Term &term) {
    minimised.weights.push_back(weight);
    minimised.terms.push_back(term);
  };
  if (const std::optional<Sum> &sum = translation.sums.objective) {
    for (const auto &[variable, weight] : sum->weights) {
      add(static_cast<double>(weight), {variable});
    }
    add(static_cast<double>(sum->constant), Term::constant(1));
  } else if (outline.objective >= 0) {
    add(outline.maximises ? -1 : 1, {outline.objective});
  }
}

std::vector<int> Doubts::suspects(const Ranges &ranges) const {
  std::vector<int> found;
  for (int v = 0; v < static_cast<int>(outline.variables.size()) && !ranges.failed(); v++) {
    if (outline.variables[v].overflows(ranges.of({v})) && translation.keeps(v)) {
      found.push_back(v);
    }
  }
  return found;
}

// Propagation alone does not see through a case distinction, such as if-then-else.
void Doubts::probe(Ranges &ranges) const {
  for (bool narrowed = true; std::exchange(narrowed, false);) {
    for (const int v : suspects(ranges)) {
      const Interval &room = outline.variables[v].room;
      const auto [below, above] = beyond(outline.variables[v]);
      if (ranges.of({v}).min < room.min && !ranges.may_reach(v, below)) {
        ranges.confine({v}, {room.min, HUGE_VAL});
        narrowed = true;
      }
      if (ranges.of({v}).max > room.max && !ranges.may_reach(v, above)) {
        ranges.confine({v}, {-HUGE_VAL, room.max});
        narrowed = true;
      }
    }
  }
}

const Ranges &Doubts::thorough() {
  return all ? *all : all.emplace(outline, Ranges::ALL);
}

std::optional<Doubt> Doubts::about(const Claim &claim) {
  Rule cut;
  if (claim.objective_at_most) {
    cut = minimised;
    cut.weights.push_back(-*claim.objective_at_most);
    cut.terms.push_back(Term::constant(1));
  }
  Ranges ranges = quick;
  ranges.require(cut);
  if (suspects(ranges).empty()) {
    return std::nullopt;
  }
  ranges = thorough();
  ranges.require(cut);
  for (int round = 0; round < 2; round++) {
    if (!claim.lists_all && !suspects(ranges).empty()) {
      compress(outline, cut, ranges);
    }
    probe(ranges);
  }
  const std::vector<int> left = suspects(ranges);
  if (left.size() == 1) {
    const Variable &only = outline.variables[left[0]];
    const Interval range = ranges.of({left[0]});
    if (range.min >= only.room.min || range.max <= only.room.max) {
      ranges.confine(left, beyond(only)[range.min >= only.room.min ? 1 : 0]);
    }
  }
  return left.empty() || ranges.failed() ? std::nullopt : std::optional(Doubt{left, ranges});
}

bool Doubts::runs_away(const Ranges &ranges) const {
  for (std::size_t i = 0; i < minimised.terms.size() && !ranges.failed(); i++) {
    const Term &term = minimised.terms[i];
    const double best = minimised.weights[i] > 0 ? ranges.of(term).min : ranges.of(term).max;
    if (std::isinf(best) ||
        (term.is_variable() && outline.variables[term.variable].overflows({best, best}))) {
      return true;
    }
  }
  return false;
}

bool Doubts::objective_may_run_away() {
  if (!runs_away(quick)) {
    return false;
  }
  Ranges ranges = thorough();
  probe(ranges);
  return runs_away(ranges);
}

} // namespace PmWct::Fzn
