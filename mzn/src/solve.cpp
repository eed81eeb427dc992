// Runs Gecode's search engines, and decides what their result proves.
#include "solve.hh"

#include "alternation.hh"
#include "input_error.hh"
#include "screen.hh"
#include "watchdog.hh"

#include <algorithm>
#include <sstream>

namespace PmWct::Fzn {
namespace {

namespace Search = Gecode::Search;
using Clock = std::chrono::steady_clock;
using Gecode::FlatZinc::FlatZincOptions;
using Gecode::FlatZinc::Printer;

// How long a stopped search may go on towards its first solution. A dynamic program that was
// stopped at the root has a schedule, which only becomes a solution by a dive.
constexpr std::chrono::milliseconds LAST_DIVE{300};
constexpr unsigned long OVERFLOW_CHECK_FAILURES = 100000;

/// The node, failure and time limits. Remembers whether it cut the search short.
class Limits : public Search::Stop {
public:
  Limits(const FlatZincOptions &options, const Report &solutions)
      : nodes(options.node()), failures(options.fail()), report(solutions) {}

  bool stop(const Search::Statistics &so_far, const Search::Options & /*options*/) override {
    if (on_node) {
      on_node();
    }
    // Gecode counts nothing for a neighbourhood that fails at its root.
    const auto exceeds = [this](unsigned long count, unsigned long limit) {
      return limit > 0 && std::max(count, restarts.load()) > limit;
    };
    if (exceeds(so_far.node, nodes) || exceeds(so_far.fail, failures) ||
        (Watchdog::stopping() && (report.solutions() > 0 || last_dive_is_over()))) {
      reached = true;
    }
    return reached;
  }

  /// If set, runs in the search thread before each node.
  std::function<void()> on_node;

  void count_restart() {
    restarts++;
  }

  [[nodiscard]] bool cut_short() const {
    return reached;
  }

private:
  bool last_dive_is_over() {
    std::call_once(dive_started, [this] { dive_end = Clock::now() + LAST_DIVE; });
    return Clock::now() >= dive_end;
  }

  unsigned long nodes;
  unsigned long failures;
  const Report &report;
  std::atomic<unsigned long> restarts{0};
  std::atomic<bool> reached{false};
  std::once_flag dive_started;
  Clock::time_point dive_end;
};

template <template <class> class Engine>
std::unique_ptr<Search::Base<Model>> make_engine(Model &model, const FlatZincOptions &options,
                                                 Limits &limits, const Monitor &monitor) {
  Search::Options settings;
  settings.stop = &limits;
  settings.threads = options.threads();
  settings.c_d = options.c_d();
  settings.a_d = options.a_d();
  if (model.decisions.size() > 0 && !model.failed()) {
    return make_alternation(model, settings, monitor, static_cast<unsigned int>(options.seed()));
  }
  if (options.restart() == Gecode::RM_NONE || model.failed()) {
    return std::make_unique<Engine<Model>>(&model, settings);
  }
  // With no-goods, Gecode's parallel engines now and then lose the optimum. And what fails in a
  // neighbourhood may hold outside it.
  const bool nogoods_are_sound = options.threads() == 1 && !model.relaxes_and_reconstructs();
  settings.nogoods_limit = options.nogoods() && nogoods_are_sound ? options.nogoods_limit() : 0;
  settings.cutoff = Gecode::Driver::createCutoff(options);
  return std::make_unique<Gecode::RBS<Model, Engine>>(&model, settings);
}

/// Whether the model, without its pm_wct constraints, has a solution with huge costs. They need
/// not reach the limit itself, since a sum such as `cost + 5` must fit too.
bool rest_allows_huge_costs(const std::string &flatzinc, FlatZincOptions &options) {
  Printer printer;
  const auto rest = read_model(flatzinc, printer, 0);
  for (const Constraint &constraint : rest->constraints) {
    rel(*rest, constraint.cost, Gecode::IRT_GQ, Gecode::Int::Limits::max / 2);
  }
  rest->createBranchers(printer, nullptr, options, true);
  Search::FailStop effort(OVERFLOW_CHECK_FAILURES);
  Search::Options settings;
  settings.stop = &effort;
  return std::unique_ptr<Model>(Gecode::dfs(rest.get(), settings)) != nullptr;
}

class Run {
public:
  Run(std::string text, FlatZincOptions &flags, Report &out, std::ostream &warning_stream)
      : flatzinc(std::move(text)), options(flags), report(out), warnings(warning_stream),
        model(read_model(flatzinc, printer, static_cast<unsigned int>(options.seed()))),
        limits(options, report) {}

  void prepare(const std::shared_ptr<Monitor> &monitor) {
    report.set_statistic("variables",
                         model->iv.size() + model->bv.size() + model->sv.size() + model->fv.size());
    report.start_solving();
    report_effort({});
    post_constraints(*model, monitor);
    // When the excess or a cost with start times is minimised, a clipped range is the rule, and
    // harmless if there is a solution.
    warn_if_clipped([this](const Constraint &constraint) {
      return constraint.form == Form::ASSIGNMENT || !model->optimises(constraint, Model::MIN);
    });
    post_search(*model, printer, options, warnings);
    model->shrinkArrays(printer);
    model->step = options.step();
    model->on_restart = &on_restart;
    if (model->status(root_statistics) != Gecode::SS_FAILED) {
      report.set_statistic("propagators", Gecode::PropagatorGroup::all.size(*model));
      if (!model->constraints.empty()) {
        report.set_statistic("rootBound", model->constraints.front().cost.min());
      }
      report_bound(*model);
    }
  }

  // With several threads, the search's bound may rest on a solution that has yet to reach us. So
  // it then counts only once the engine has handed over all that it found.
  void search(const Monitor &monitor) {
    if (options.threads() == 1) {
      limits.on_node = [&] { report_search_bound(monitor); };
    }
    const auto engine = model->method() == Model::SAT
                            ? make_engine<Gecode::DFS>(*model, options, limits, monitor)
                            : make_engine<Gecode::BAB>(*model, options, limits, monitor);
    const bool drained = collect_solutions(*engine);
    const bool complete = drained && !limits.cut_short();
    if (drained) {
      report_search_bound(monitor);
    }
    if (complete && report.solutions() == 0) {
      check_unsatisfiable();
    } else if (complete && model->has_integer_objective()) {
      report.set_statistic("objectiveBound", objective);
    }
    report_effort(engine->statistics());
    report.finish(complete);
  }

private:
  /// Returns false if it ended because enough solutions were found.
  bool collect_solutions(Search::Base<Model> &engine) {
    const bool wants_best = options.solutions() < 0 && model->method() != Model::SAT;
    const std::uint64_t wanted = wants_best ? 0 : std::abs(options.solutions());
    while (const std::unique_ptr<Model> solution{engine.next()}) {
      if (model->has_integer_objective()) {
        objective = solution->iv[solution->optVar()].val();
        report.set_statistic("objective", objective);
      }
      report_effort(engine.statistics());
      std::ostringstream text;
      solution->print(text, printer);
      report.add_solution(text.str(), !wants_best);
      if (report.solutions() == wanted) {
        return false;
      }
    }
    return true;
  }

  // A restart's root holds only solutions better than the last, and its bound is no worse than
  // the last's objective. So the bound holds for all solutions.
  void report_bound(const Model &root) {
    if (root.has_integer_objective()) {
      const Gecode::IntVar &goal = root.iv[root.optVar()];
      bound = root.method() == Model::MIN ? std::max(bound, goal.min()) : goal.max();
      report.set_statistic("objectiveBound", bound);
    }
  }

  void report_search_bound(const Monitor &monitor) {
    const int proven = std::min<int>(monitor.search_bound,
                                     report.solutions() > 0 ? objective : Gecode::Int::Limits::max);
    if (model->search_bounds_objective && proven > std::max(bound, 0)) {
      bound = proven;
      report.set_statistic("objectiveBound", bound);
    }
  }

  void report_effort(const Search::Statistics &effort) {
    const auto set = [this](const char *name, std::uint64_t count) {
      report.set_statistic(name, static_cast<std::int64_t>(count));
    };
    set("propagations", root_statistics.propagate + effort.propagate);
    set("nodes", effort.node);
    set("failures", effort.fail);
    set("restarts", effort.restart);
    set("peakDepth", effort.depth);
  }

  // The forms without start times hold for every assignment. So if the rest of the model allows
  // huge costs, what is missing is room for the cost.
  void check_unsatisfiable() {
    const auto &all = model->constraints;
    const bool only_overflow_can_fail =
        !all.empty() && std::all_of(all.begin(), all.end(), [](const Constraint &constraint) {
          return constraint.clipped && !constraint.has_start_times();
        });
    if (only_overflow_can_fail && rest_allows_huge_costs(flatzinc, options)) {
      throw InputError("pm_wct: no solution has a cost that fits Gecode's integers (at most " +
                       std::to_string(Gecode::Int::Limits::max) + "); use " +
                       (all.front().form == Form::EXCESS ? "coarser units than pm_wct_excess has"
                                                         : "pm_wct_excess"));
    }
    warn_if_clipped([](const Constraint & /*constraint*/) { return true; });
  }

  void warn_if_clipped(const std::function<bool(const Constraint &)> &matters) {
    for (const Constraint &constraint : model->constraints) {
      if (constraint.clipped && matters(constraint) && !std::exchange(warned, true)) {
        warnings << "Warning: pm_wct: Gecode's integer limit (" << Gecode::Int::Limits::max
                 << ") clips the range of the cost, so dearer schedules are lost and an "
                    "UNSATISFIABLE might be false. Bound the cost, or use pm_wct_excess.\n";
      }
    }
  }

  std::string flatzinc;
  FlatZincOptions &options;
  Report &report;
  std::ostream &warnings;
  Printer printer;
  std::unique_ptr<Model> model;
  Limits limits;
  Gecode::StatusStatistics root_statistics;
  int objective = 0;
  int bound = Gecode::Int::Limits::min;
  bool warned = false;
  const std::function<void(const Model &)> on_restart = [this](const Model &root) {
    limits.count_restart();
    report_bound(root);
  };
};

} // namespace

void solve(std::string flatzinc, FlatZincOptions &options, Report &report, std::ostream &warnings) {
  const auto monitor = std::make_shared<Monitor>();
  monitor->stop = Watchdog::stopping;
  report.watch_counter("dpStates", {monitor, &monitor->states});
  Run run(screen(std::move(flatzinc), warnings), options, report, warnings);
  run.prepare(monitor);
  run.search(*monitor);
}

} // namespace PmWct::Fzn
