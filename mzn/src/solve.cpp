// Runs Gecode's search engines, and decides what their result proves.
#include "solve.hh"

#include "alternation.hh"
#include "audit.hh"
#include "engines.hh"
#include "foresight.hh"
#include "handover.hh"
#include "input_error.hh"
#include "reader/reader.hh"
#include "screen.hh"
#include "warm_start.hh"
#include "watchdog.hh"
#include "wide/ranking.hh"
#include "wide/task_ends.hh"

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
std::unique_ptr<Search::Base<Model>> make_engine(Model &model, const Model *known,
                                                 const FlatZincOptions &options, Limits &limits,
                                                 Monitor &monitor) {
  Search::Options settings;
  settings.stop = &limits;
  settings.threads = options.threads();
  settings.c_d = options.c_d();
  settings.a_d = options.a_d();
  if (model.decisions.size() > 0 && !model.failed()) {
    return make_alternation(model, known, settings, monitor,
                            static_cast<unsigned int>(options.seed()));
  }
  if (options.restart() == Gecode::RM_NONE && monitor.threads > 1 && !model.failed() &&
      model.method() != Model::SAT && !model.constraints.empty()) {
    return make_handover(model, settings, monitor);
  }
  monitor.threads = 1;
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

std::string text_of(const Model &solution, const Printer &printer) {
  std::ostringstream text;
  solution.print_solution(text, printer);
  return text.str();
}

class Run {
public:
  Run(std::string text, const Outline &read, const Sums &beside, Audit &auditor,
      FlatZincOptions &flags, Report &out, std::ostream &warning_stream)
      : flatzinc(std::move(text)), outline(read), sums(beside), audit(auditor), options(flags),
        report(out), warnings(warning_stream),
        model(read_model(flatzinc, sums, printer, static_cast<unsigned int>(options.seed()))),
        limits(options, report) {}

  void solve(const std::shared_ptr<Monitor> &monitor) {
    report.set_statistic("variables",
                         model->iv.size() + model->bv.size() + model->sv.size() + model->fv.size());
    report.start_solving();
    report_effort({});
    audit.check_objective_is_bounded(flatzinc);
    if (start_warm()) {
      prepare(monitor);
      search(*monitor);
    } else {
      report.finish(false);
    }
  }

private:
  /// Returns false if no more solutions are wanted.
  bool start_warm() {
    const std::vector<Hint> hints = options.free() ? std::vector<Hint>() : read_hints(*model);
    if (hints.empty()) {
      return true;
    }
    SideSearch side(flatzinc, sums, options);
    warm = follow_hints(hints, side, *model);
    if (warm == nullptr) {
      return true;
    }
    warm->shrinkArrays(side.printer);
    warm_text = text_of(*warm, side.printer);
    return add_solution(*warm, *warm_text);
  }

  void prepare(const std::shared_ptr<Monitor> &monitor) {
    post_constraints(*model, monitor);
    report_census();
    warn_if_clipped();
    post_search(*model, printer, options, warnings);
    model->shrinkArrays(printer);
    model->step = options.step();
    model->on_restart = &on_restart;
    if (warm != nullptr) {
      continue_from(*warm);
    }
    if (propagate_root()) {
      report.set_statistic("propagators", Gecode::PropagatorGroup::all.size(*model));
      if (!model->constraints.empty()) {
        report.set_statistic("rootBound", model->constraints.front().cost.min());
      }
      worst_rank = model->has_integer_objective() ? model->extreme_rank(false) : 0;
      report_bound(*model);
      report_search_bound(*monitor);
      if (bound) {
        report_objective("rootObjectiveBound", *bound);
      }
    }
  }

  /// Returns false if it fails.
  bool propagate_root() {
    Foresight foresight(*model,
                        model->search_bounds_objective ? Foresight::ALL : Foresight::PLANNERS,
                        root_statistics);
    const Gecode::SpaceStatus status = model->status(root_statistics);
    if (status == Gecode::SS_BRANCH) {
      foresight.end();
    }
    return status != Gecode::SS_FAILED;
  }

  void report_census() {
    if (!model->constraints.empty() && !model->failed()) {
      Reader::report_census(*model, outline, report);
    }
  }

  // The guide for start times can only go on from a schedule that is still a solution.
  void continue_from(const Model &solution) {
    if (solution.schedules.size() > 0 && model->has_integer_objective()) {
      model->demand_rank(solution.score().rank);
    } else {
      model->improve_on(solution.score());
    }
    if (model->relaxes_and_reconstructs()) {
      model->relax_from(solution);
    }
  }

  // With several threads, the search's bound may rest on a solution that has yet to reach us. So
  // it then counts only once the engine has handed over all that it found.
  void search(Monitor &monitor) {
    if (options.threads() == 1) {
      limits.on_node = [&] { report_search_bound(monitor); };
    }
    const auto engine =
        model->method() == Model::SAT
            ? make_engine<DepthFirst>(*model, warm.get(), options, limits, monitor)
            : make_engine<BranchAndBound>(*model, warm.get(), options, limits, monitor);
    const bool drained = collect_solutions(*engine);
    report_effort(engine->statistics());
    if (drained) {
      report_search_bound(monitor);
    }
    report.finish(drained && !limits.cut_short() && confirm(engine->statistics().fail));
  }

  /// Returns false if it ended because enough solutions were found.
  bool collect_solutions(Search::Base<Model> &engine) {
    while (const std::unique_ptr<Model> solution{engine.next()}) {
      report_effort(engine.statistics());
      std::string text = text_of(*solution, printer);
      if (!repeats_warm_start(*solution, text) && !add_solution(*solution, std::move(text))) {
        return false;
      }
    }
    return true;
  }

  bool repeats_warm_start(const Model &solution, const std::string &text) {
    if (model->method() != Model::SAT) {
      return best && model->has_integer_objective() && solution.score().rank >= best->rank;
    }
    return warm_text == text && std::exchange(warm_text, std::nullopt).has_value();
  }

  /// Returns whether more solutions are wanted.
  bool add_solution(const Model &solution, std::string text) {
    if (model->method() != Model::SAT) {
      best = solution.score();
      check_float_objective(*best);
      report_objective("objective", best->rank);
    }
    const bool wants_best = options.solutions() < 0 && model->method() != Model::SAT;
    report.add_solution(std::move(text), !wants_best);
    return wants_best ||
           report.solutions() != static_cast<std::uint64_t>(std::abs(options.solutions()));
  }

  /// Returns whether the complete search has proven its result. The best solution is printed even
  /// if that is an error.
  bool confirm(unsigned long failures) {
    try {
      if (!audit.confirm(best, !best && report.solutions() > 0, failures)) {
        return false;
      }
    } catch (const InputError &) {
      if (report.solutions() > 0) {
        report.finish(false);
      }
      throw;
    }
    if (best) {
      report_objective("objectiveBound", best->rank);
    }
    return true;
  }

  [[nodiscard]] bool reports_objective() const {
    return model->has_integer_objective() && options.mode() == Gecode::SM_STAT;
  }

  void report_objective(const char *name, Wide rank) {
    if (!reports_objective() || rank < -INT64_MAX || rank > INT64_MAX) {
      return;
    }
    const auto value = static_cast<std::int64_t>(outline.maximises ? -rank : rank);
    if (outline.objective < 0 || outline.variables[outline.objective].type != Variable::FLOAT) {
      report.set_statistic(name, value);
      return;
    }
    if (!ranking) {
      ranking = rank_by_integers(outline);
    }
    if (ranking) {
      report.set_real_statistic(name, ranking->offset + ranking->unit * static_cast<double>(value));
    }
  }

  void raise_bound(Wide rank) {
    if (reports_objective() && (!bound || rank > *bound) &&
        audit.trusts_bound(rank, std::max(rank, worst_rank))) {
      bound = rank;
      report_objective("objectiveBound", rank);
    }
  }

  // A restart's root holds only solutions better than the last, and its bound is no worse than
  // the last's objective. So the bound holds for all solutions.
  void report_bound(const Model &root) {
    if (root.has_integer_objective()) {
      raise_bound(root.extreme_rank(true));
    }
    for (const Gecode::IntVar &cost : root.linked_cost) {
      raise_proven_bound(root.cost_link.least_rank(cost.min()));
    }
  }

  void report_search_bound(const Monitor &monitor) {
    if (model->search_bounds_objective && monitor.search_bound > 0) {
      raise_proven_bound(model->cost_link.least_rank(std::min<int>(monitor.search_bound, LIMIT)));
    }
    if (monitor.objective_bound > INT64_MIN) {
      raise_proven_bound(monitor.objective_bound);
    }
  }

  /// Takes a bound on the solutions that are better than the best so far.
  void raise_proven_bound(Wide rank) {
    raise_bound(best ? std::min(rank, best->rank) : rank);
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

  // With the excess or with start times, a clipped range is the rule, and seldom matters.
  void warn_if_clipped() {
    const auto is_clipped = [](const Constraint &c) {
      return c.clipped && c.form == Form::ASSIGNMENT;
    };
    if (std::any_of(model->constraints.begin(), model->constraints.end(), is_clipped)) {
      warnings << "Warning: pm_wct: Gecode's integer limit (" << LIMIT
               << ") clips the range of the cost, so dearer schedules are lost, and a result that "
                  "depends on them is an error. Bound the cost, or use pm_wct_excess.\n";
    }
  }

  std::string flatzinc;
  const Outline &outline;
  const Sums &sums;
  Audit &audit;
  FlatZincOptions &options;
  Report &report;
  std::ostream &warnings;
  Printer printer;
  std::unique_ptr<Model> model;
  Limits limits;
  Gecode::StatusStatistics root_statistics;
  /// The solution that the hints gave, and its text until the search has found it again.
  std::unique_ptr<Model> warm;
  std::optional<std::string> warm_text;
  std::optional<Score> best;
  std::optional<Wide> bound;
  /// Of a float objective, once it is needed.
  std::optional<Ranking> ranking;
  Wide worst_rank = 0;
  const std::function<void(const Model &)> on_restart = [this](const Model &root) {
    limits.count_restart();
    report_bound(root);
  };
};

// The screen and Gecode's reader say more about most faults.
Outline outline_of(const std::string &flatzinc, std::ostream &warnings) {
  try {
    Outline outline = read_outline(flatzinc);
    make_room_for_ends(outline);
    return outline;
  } catch (const InputError &) {
    const Sums none;
    Printer printer;
    read_model(screen(flatzinc, warnings), none, printer, 0);
    throw;
  }
}

} // namespace

void solve(const std::string &flatzinc, FlatZincOptions &options, Report &report,
           std::ostream &warnings) {
  const auto monitor = std::make_shared<Monitor>();
  monitor->stop = Watchdog::stopping;
  Search::Options settings;
  settings.threads = options.threads();
  monitor->threads = count_threads(settings);
  report.watch_counter("dpStates", {monitor, &monitor->states});
  const Outline outline = outline_of(flatzinc, warnings);
  Ranges ranges(outline, Ranges::CLIPPED);
  const Translation translation(outline, ranges, options.step() == 0);
  Audit audit(outline, translation, std::move(ranges), options);
  Run(screen(translation.flatzinc(), warnings), outline, translation.sums, audit, options, report,
      warnings)
      .solve(monitor);
}

} // namespace PmWct::Fzn
