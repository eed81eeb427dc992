// Carries a formulation to the core.
#include "rules/book.hh"

#include <deque>
#include <numeric>

namespace PmWct::Ruled {
namespace {

/// Of any job on any machine.
constexpr std::int64_t MOST_STARTS = 4'000'000;

std::int64_t clamped(Wide objective) {
  return static_cast<std::int64_t>(std::clamp<Wide>(objective, -BEYOND, BEYOND));
}

void raise(std::atomic<std::int64_t> &bound, std::int64_t least) {
  for (std::int64_t known = bound; known < least && !bound.compare_exchange_weak(known, least);) {
  }
}

/// The core's model, with the arrays that it points into.
class Draft {
public:
  Draft(const Plant &jobs, const Formulation &source)
      : allowed(allowed_pairs(jobs, source.machine)), fee(allowed.size()), plant(jobs),
        formulation(source) {
    for (const Statement::Term &term : formulation.variables) {
      variables.push_back(term.integer.varimp() != nullptr
                              ? pm_wct_variable{term.integer.min(), term.integer.max(), 0}
                              : pm_wct_variable{0, 1, 0});
    }
    for (const Formulation::Row &row : formulation.rows) {
      const std::vector<pm_wct_entry> &own = entries.emplace_back(in_core(row.entries));
      rules.push_back({own.data(), own.size(), row.min, row.max});
    }
    for (const auto &[column, weight] : in_core(formulation.objective)) {
      (column < fee.size() ? fee[column] : variables[column - fee.size()].cost) = weight;
    }
  }

  /// Returns false if a curve is too large.
  bool add_starts(const Statement &statement, const Gecode::IntVarArgs &start) {
    const auto has_holes = [](const Gecode::IntVar &own) { return !own.range(); };
    const bool curved = !formulation.curves.empty() || !statement.starts.empty() ||
                        std::any_of(start.begin(), start.end(), has_holes);
    curves.resize(curved ? allowed.size() : 0);
    for (int j = 0; j < start.size(); j++) {
      earliest.push_back(std::max(start[j].min(), 0));
      latest.push_back(start[j].max());
      if (curved && !add_curves(statement, j, start[j])) {
        return false;
      }
    }
    return true;
  }

  /// A lag between two starts is one from the end, less the longest time.
  void add_links(const Statement &statement, const Arguments &given, const Options &options) {
    for (const auto &[before, after, lag] : options.known_precedences) {
      const int jobs = given.durations.jobs();
      if (before >= 0 && before < jobs && after >= 0 && after < jobs) {
        add_delay(before, after, lag - given.durations.range(before, given.machine[before]).second);
      }
    }
    for (const auto &[before, after, lag] : statement.precedences) {
      add_delay(before, after, lag);
    }
    for (const Statement::Resource &resource : statement.resources) {
      std::vector<pm_wct_task> &own = tasks.emplace_back();
      for (const auto &[job, offset, length, demand] : resource.tasks) {
        own.push_back({static_cast<std::size_t>(job), offset, length, demand});
      }
      resources.push_back({own.data(), own.size(), resource.capacity});
    }
  }

  [[nodiscard]] pm_wct_model model() const {
    const auto or_null = [](const auto &array) { return array.empty() ? nullptr : array.data(); };
    return {
        {plant.jobs(), static_cast<std::int64_t>(plant.count()), plant.p.data(), plant.w.data()},
        allowed.data(),
        fee.data(),
        formulation.cost_factor,
        0,
        variables.data(),
        variables.size(),
        rules.data(),
        rules.size(),
        or_null(earliest),
        or_null(latest),
        or_null(plant.table),
        plant.has_absence,
        or_null(curves),
        delays.data(),
        delays.size(),
        resources.data(),
        resources.size()};
  }

  std::vector<std::uint8_t> allowed;
  std::vector<std::int64_t> fee;

private:
  [[nodiscard]] std::vector<pm_wct_entry> in_core(const std::vector<pm_wct_entry> &given) const {
    std::vector<pm_wct_entry> own;
    for (const auto &[column, weight] : given) {
      if (!formulation.is_placement(column)) {
        own.push_back({column - formulation.pairs + allowed.size(), weight});
        continue;
      }
      for (auto [k, end] = plant.machines_of(column % formulation.m); k < end; k++) {
        own.push_back({column / formulation.m * plant.count() + k, weight});
      }
    }
    return own;
  }

  bool add_curves(const Statement &statement, int job, const Gecode::IntVar &start) {
    const bool varies = formulation.curves.varies(statement, job);
    std::optional<int> summed_for;
    for (std::size_t k = 0, column = job * plant.count(); k < plant.count() && plant.runs(k);
         k++, column++) {
      if (allowed[column] != 0 && (!summed_for || (varies && summed_for != plant.value_of[k]))) {
        summed_for = plant.value_of[k];
        auto sum = formulation.curves.sum(statement, job, *summed_for, start, formulation.unit);
        if (!sum) {
          return false;
        }
        pieces.push_back(std::move(*sum));
      }
      if (allowed[column] != 0) {
        curves[column] = {pieces.back().data(), pieces.back().size()};
        allowed[column] = pieces.back().empty() ? 0 : 1;
      }
    }
    return true;
  }

  void add_delay(int before, int after, std::int64_t lag) {
    delays.push_back({static_cast<std::size_t>(before), static_cast<std::size_t>(after), lag});
  }

  const Plant &plant;
  const Formulation &formulation;
  std::vector<pm_wct_variable> variables;
  std::deque<std::vector<pm_wct_entry>> entries;
  std::vector<pm_wct_rule> rules;
  std::vector<std::int64_t> earliest;
  std::vector<std::int64_t> latest;
  std::deque<std::vector<pm_wct_piece>> pieces;
  std::vector<pm_wct_curve> curves;
  std::vector<pm_wct_delay> delays;
  std::deque<std::vector<pm_wct_task>> tasks;
  std::vector<pm_wct_resource> resources;
};

std::vector<int> find_priced(const Formulation &formulation) {
  std::vector<bool> is_ruled(formulation.pairs + formulation.variables.size());
  for (const Formulation::Row &row : formulation.rows) {
    for (const pm_wct_entry &entry : row.entries) {
      is_ruled[entry.column] = true;
    }
  }
  std::vector<int> priced;
  for (const pm_wct_entry &entry : formulation.objective) {
    if (!formulation.is_placement(entry.column) && is_ruled[entry.column]) {
      priced.push_back(static_cast<int>(entry.column - formulation.pairs));
    }
  }
  return priced;
}

} // namespace

bool has_short_horizon(const Plant &plant, const Gecode::IntVarArgs &start) {
  std::int64_t unit = 0;
  std::int64_t last_release = 0;
  std::int64_t load = 0;
  for (int j = 0; j < start.size(); j++) {
    const std::int64_t release = std::max(start[j].min(), 0);
    unit = std::gcd(unit, std::gcd(plant.p[j], release));
    last_release = std::max(last_release, release);
    load += plant.p[j];
  }
  return Wide{last_release + load} * plant.jobs() * plant.values.count() <=
         Wide{MOST_STARTS} * unit;
}

Book::Book(Plant jobs, const Arguments &given, const Formulation &formulation,
           const Statement &statement, const Options &options, bool with_times)
    : unit(formulation.unit), constant(formulation.constant), plant(std::move(jobs)),
      smith_order(plant.jobs()), priced(find_priced(formulation)), monitor(options.monitor),
      prepared(nullptr, pm_wct_rulebook_free),
      scale(statement.objective ? statement.objective->scale : 1),
      reports_bound(statement.objective.has_value()) {
  Draft draft(plant, formulation);
  const bool has_fees =
      std::any_of(draft.fee.begin(), draft.fee.end(), [](std::int64_t own) { return own != 0; });
  may_idle = formulation.cost_factor > 0 && priced.empty() && !has_fees;
  if (with_times && !draft.add_starts(statement, given.start)) {
    return;
  }
  if (with_times) {
    draft.add_links(statement, given, options);
  }
  const pm_wct_model model = draft.model();
  pm_wct_rulebook *made = nullptr;
  const pm_wct_status status = pm_wct_rulebook_new(&model, &made);
  prepared.reset(made);
  if (status != PM_WCT_ERROR_DOES_NOT_FIT && status != PM_WCT_ERROR_OVERFLOW) {
    check_status(NAME, status);
    check_status(NAME, pm_wct_smith_order(&model.instance, smith_order.data()));
  }
}

std::int64_t Book::most_objective(Wide rank) const {
  return clamped(floor_div(std::abs(std::int64_t{scale}) * rank - constant, unit));
}

std::int64_t Book::least_rank(std::int64_t objective) const {
  const Wide rank = -floor_div(-constant - unit * objective, std::abs(std::int64_t{scale}));
  return static_cast<std::int64_t>(std::clamp<Wide>(rank, INT64_MIN, INT64_MAX));
}

// The core was not asked about objectives above the first ceiling.
void Book::prove(std::int64_t least) {
  least = std::min(least, first_ceiling + 1);
  raise(bound, least);
  if (monitor != nullptr && reports_bound && least > -BEYOND && least < BEYOND) {
    raise(monitor->objective_bound, least_rank(least));
  }
}

} // namespace PmWct::Ruled
