// Bounds settle most claims. For the rest, the model is searched without its doubtful variables:
// if even that has no solution, neither has the model, however large those are.
#include "audit.hh"

#include "input_error.hh"
#include "screen.hh"
#include "side_search.hh"
#include "watchdog.hh"

#include <sstream>

namespace PmWct::Fzn {
namespace {

static_assert(LIMIT == Gecode::Int::Limits::max && -LIMIT == Gecode::Int::Limits::min);

constexpr unsigned long RUNAWAY_FAILURES = 1000;
constexpr int FEW_VALUES = 100;
/// The search without the doubtful variables may fail this often, and then as often as the main
/// search did times a factor.
constexpr unsigned long LEAST_AUDIT_FAILURES = 100'000;
constexpr unsigned long FAILURE_FACTOR = 10;
/// A float objective beyond this counts as unbounded.
constexpr double RUNAWAY_FLOAT = 1e200;

const char *const INTEGERS = "Gecode's integers (at most 2147483646)";

bool has_huge_value(const Model &solution) {
  return std::any_of(solution.iv.begin(), solution.iv.end(), [](const Gecode::IntVar &variable) {
    return variable.min() > LIMIT / 2 || variable.max() < -LIMIT / 2;
  });
}

// Gecode's default search would try their values one by one, and its own midpoint overflows.
void bisect_huge_domains(Model &model) {
  using namespace Gecode;
  const auto is_huge = [](const Space & /*home*/, IntVar variable, int /*index*/) {
    return std::int64_t{variable.max()} - variable.min() > FEW_VALUES;
  };
  const auto middle = [](const Space & /*home*/, IntVar variable, int /*index*/) {
    return variable.min() + static_cast<int>((std::int64_t{variable.max()} - variable.min()) / 2);
  };
  const auto split = [](Space &home, unsigned int side, IntVar variable, int /*index*/, int value) {
    rel(home, variable, side == 0 ? IRT_LQ : IRT_GR, value);
  };
  branch(model, model.iv, INT_VAR_NONE(), INT_VAL(middle, split), is_huge);
}

/// Keeps only the solutions whose objective is near the best that the domains allow.
void demand_runaway(Model &model) {
  if (model.status() == Gecode::SS_FAILED) {
    return;
  }
  Score far{0, -2 * RUNAWAY_FLOAT};
  if (model.has_integer_objective()) {
    const Wide best = model.extreme_rank(true);
    far.rank = best + 1 + (model.extreme_rank(false) - best) / 16;
  }
  model.improve_on(far);
}

/// Prefers the suspects that the modeller has named.
std::string name_suspect(const Outline &outline, const std::vector<int> &suspects) {
  for (const int suspect : suspects) {
    const Variable &variable = outline.variables[suspect];
    if (variable.name.rfind("X_INTRODUCED_", 0) != 0) {
      return variable.name;
    }
    if (!variable.array.empty()) {
      return "an entry of " + std::string(variable.array);
    }
  }
  return "the value of an expression (" + outline.variables[suspects[0]].name + " in the FlatZinc)";
}

/// Returns a call of pm_wct whose cost is a suspect, or null.
const Call *suspect_cost(const Outline &outline, const std::vector<int> &suspects) {
  for (const Call &call : outline.calls) {
    const std::optional<ShopCall> shop = read_shop(call);
    if (shop && std::binary_search(suspects.begin(), suspects.end(), shop->cost.variable)) {
      return &call;
    }
  }
  return nullptr;
}

} // namespace

Audit::Audit(const Outline &model, const Translation &translated, Ranges ranges,
             Gecode::FlatZinc::FlatZincOptions &flags)
    : outline(model), translation(translated), options(flags),
      doubts(model, translated, std::move(ranges)) {}

void check_float_objective(const Score &score) {
  if (score.real.min() < -RUNAWAY_FLOAT) {
    throw InputError("the objective is unbounded, or passes the limit for floats (1e200); bound "
                     "the variables that it depends on");
  }
}

void Audit::check_objective_is_bounded(const std::string &flatzinc) {
  if (!doubts.objective_may_run_away()) {
    return;
  }
  for (const bool bisects : {false, true}) {
    SideSearch side(flatzinc, translation.sums, options);
    if (bisects) {
      bisect_huge_domains(*side.model);
    }
    side.post();
    demand_runaway(*side.model);
    const std::unique_ptr<Model> solution = side.first_solution(*side.model, RUNAWAY_FAILURES);
    if (solution != nullptr) {
      check_float_objective(solution->score());
    }
    if (solution != nullptr && has_huge_value(*solution)) {
      throw InputError(std::string("the objective may be unbounded, or its optimum may not fit ") +
                       INTEGERS + "; bound the variables that it depends on, or use coarser units");
    }
    if (!side.cut_short()) {
      return;
    }
  }
}

// Each answer may take a pass over the model, so the question looks ahead.
bool Audit::trusts_bound(Wide least, Wide most) {
  for (const Wide ahead : {most, std::min(most, least + (least < 0 ? -least / 2 : least)), least}) {
    if (trusted && least <= *trusted) {
      break;
    }
    if (!doubted || ahead < *doubted) {
      (doubts.about({static_cast<double>(ahead - 1)}) ? doubted : trusted) = ahead;
    }
  }
  return trusted && least <= *trusted;
}

// A suspect in the objective takes the best value that it could have. If Gecode cannot hold that
// value, any solution of the rest may be better than `best`.
std::optional<bool> Audit::rest_has_solution(const Doubt &doubt, const std::optional<Score> &best,
                                             unsigned long most_failures) {
  std::map<int, int> stand_ins;
  for (const int suspect : doubt.suspects) {
    stand_ins[suspect] = 0;
  }
  bool compares = best.has_value();
  const Rule &objective = doubts.objective();
  for (std::size_t i = 0; i < objective.terms.size(); i++) {
    const auto stand_in = stand_ins.find(objective.terms[i].variable);
    if (stand_in != stand_ins.end()) {
      const Interval range = doubt.ranges.of(objective.terms[i]);
      const double value = objective.weights[i] > 0 ? range.min : range.max;
      compares = compares && (objective.weights[i] > 0 ? value >= -LIMIT : value <= LIMIT);
      stand_in->second = static_cast<int>(std::clamp<double>(value, -LIMIT, LIMIT));
    }
  }
  Translation rest = translation;
  rest.release(stand_ins, doubt.ranges);
  std::ostringstream repeated_warnings;
  SideSearch side(screen(rest.flatzinc(), repeated_warnings), rest.sums, options);
  side.model->forget_definitions();
  side.post();
  if (compares && best) {
    side.model->improve_on(*best);
  }
  const bool found = side.first_solution(*side.model, most_failures) != nullptr;
  return found || !side.cut_short() ? std::optional(found) : std::nullopt;
}

std::string Audit::explain(const Doubt &doubt, bool has_solution, bool lists_all) const {
  const Call *shop = suspect_cost(outline, doubt.suspects);
  std::string advice = "; give it bounds that fit, or use coarser units";
  if (shop != nullptr && doubt.suspects.size() == 1) {
    advice = shop->name == "fzn_pm_wct" ? "; bound it, or use pm_wct_excess" : advice;
    if (!has_solution) {
      return std::string("pm_wct: no solution has a cost that fits ") + INTEGERS + advice;
    }
  }
  const char *lost = !has_solution ? "no solution was found, but there may be one"
                     : lists_all   ? "there may be more solutions,"
                                   : "there may be a better solution,";
  return lost + (" in which " + name_suspect(outline, doubt.suspects)) + " does not fit " +
         INTEGERS + advice;
}

bool Audit::confirm(const std::optional<Score> &best, bool lists_all, unsigned long failures) {
  Claim claim{std::nullopt, lists_all};
  if (best) {
    const bool is_float = !translation.sums.objective && outline.objective >= 0 &&
                          outline.variables[outline.objective].type == Variable::FLOAT;
    claim.objective_at_most = is_float ? best->real.max() : static_cast<double>(best->rank - 1);
  }
  const std::optional<Doubt> doubt = doubts.about(claim);
  if (!doubt) {
    return true;
  }
  const std::optional<bool> refuted =
      rest_has_solution(*doubt, best, LEAST_AUDIT_FAILURES + FAILURE_FACTOR * failures);
  if (!refuted && Watchdog::stopping()) {
    return false;
  }
  if (refuted.value_or(true)) {
    throw InputError(explain(*doubt, best || lists_all, lists_all));
  }
  return true;
}

} // namespace PmWct::Fzn
