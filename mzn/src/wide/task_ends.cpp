// Finds the starts of tasks, and the bounds that only stand for Gecode's limit.
#include "wide/task_ends.hh"

#include "wide/rules.hh"

namespace PmWct::Fzn {
namespace {

/// Returns whether a start ends exactly where gecode_tasks_fit would make it.
bool has_bounded_start(const Outline &outline, const Call &call) {
  const auto &given = call.arguments;
  if ((call.name != "cumulatives" && call.name.substr(0, 9) != "schedule_") || given.size() < 2) {
    return false;
  }
  for (std::size_t i = 0; i < std::min(given[0].size(), given[1].size()); i++) {
    const Term &duration = given[1][i];
    const double longest =
        duration.is_variable() ? outline.variables[duration.variable].declared.max : duration.value;
    if (given[0][i].is_variable()) {
      const Interval &start = outline.variables[given[0][i].variable].declared;
      if (start.min == -LIMIT || start.max == LIMIT - std::max(1.0, longest)) {
        return true;
      }
    }
  }
  return false;
}

// MiniZinc has passed the library's bounds on to other variables, so no large bound is trusted.
void distrust_large_bounds(Variable &variable) {
  constexpr double LARGE = LIMIT / 2.0;
  if (variable.declared.max > LARGE) {
    variable.room.max = std::min(variable.room.max, variable.declared.max);
    variable.declared.max = HUGE_VAL;
  }
  if (variable.declared.min < -LARGE) {
    variable.room.min = std::max(variable.room.min, variable.declared.min);
    variable.declared.min = -HUGE_VAL;
  }
}

} // namespace

void make_room_for_ends(Outline &outline) {
  bool bounded_by_library = false;
  for (const Call &call : outline.calls) {
    bounded_by_library = bounded_by_library || has_bounded_start(outline, call);
    const ShopCall shop = read_shop(call).value_or(ShopCall());
    for (std::size_t j = 0; j < shop.start.size(); j++) {
      if (shop.start[j].is_variable()) {
        Interval &room = outline.variables[shop.start[j].variable].room;
        room.max = std::min(room.max, LIMIT - shop.p[j].value);
      }
    }
  }
  for (Variable &variable : outline.variables) {
    if (bounded_by_library && variable.type == Variable::INT) {
      distrust_large_bounds(variable);
    }
  }
}

} // namespace PmWct::Fzn
