// The propagator and the brancher of the forms without start times, and what they share.
#ifndef PM_WCT_ASSIGNMENT_ASSIGNMENT_HH
#define PM_WCT_ASSIGNMENT_ASSIGNMENT_HH

#include "arguments.hh"
#include "machines.hh"

#include <pm_wct/assignment.h>

#include <optional>

namespace PmWct::Assignment {

using Gecode::Int::IntView;
using Views = Gecode::ViewArray<IntView>;

/// The fixed data of a constraint, which all clones and threads share.
struct Problem {
  /// The cost variable counts from `cost_origin`. Throws like check_status.
  Problem(const char *name, JobArguments arguments, const Gecode::IntVarArgs &machine,
          std::int64_t cost_origin, Options settings);

  JobArguments jobs;
  Machines machines;
  std::int64_t origin;
  Options options;
  std::unique_ptr<pm_wct_assignment, decltype(&pm_wct_assignment_free)> prepared;
  pm_wct_assignment_shape shape{};
  /// Once set, queries run as with IPL_VAL, because a bound by rules has proven stronger.
  mutable std::atomic<bool> yields{false};
};

/// A constraint's variables in one space, and what the core has learned about them there.
class Analysis : public Gecode::LocalObject {
public:
  Analysis(Gecode::Home home, std::shared_ptr<const Problem> shared,
           const Gecode::IntVarArgs &all_machines, IntView cost_view);

  /// Queries the core, changing no variable. Throws Gecode::MemoryExhausted.
  pm_wct_answer query(std::int64_t cost_max);
  pm_wct_answer query() {
    return query(problem->origin + cost.max());
  }

  /// Removes the machines that this thread's last query ruled out.
  Gecode::ExecStatus prune(Gecode::Space &home, bool &changed);

  /// Returns the guide's machine for a job, unless the job may not use it.
  [[nodiscard]] std::optional<int> guided(int job) const;

  Gecode::Actor *copy(Gecode::Space &home) override;
  std::size_t dispose(Gecode::Space &home) override;

  std::shared_ptr<const Problem> problem;
  /// Of the jobs that affect the cost, in Smith's order.
  Views machine;
  IntView cost;
  /// In the terms of the cost variable.
  std::int64_t guide_cost = 0;

private:
  Analysis(Gecode::Space &home, Analysis &other);

  char *memo;
  /// Where in the memo the guide is, or 0 if there is none.
  std::ptrdiff_t guide_offset = 0;
};

class AnalysisHandle : public Gecode::LocalHandle {
public:
  AnalysisHandle() = default;
  explicit AnalysisHandle(Analysis *analysis) : LocalHandle(analysis) {}

  Analysis *operator->() const {
    return static_cast<Analysis *>(object());
  }
};

/// Bounds the cost and filters the machines. The method is that of D. Hermelin, T. Koana and
/// D. Shabtay, "Faster Minimization of Total Weighted Completion Time on Parallel Machines",
/// pruned by prices; see docs/filtering.md.
class Propagator : public Gecode::Propagator {
public:
  static void post(Gecode::Home home, const AnalysisHandle &analysis);

  /// Returns the analysis of the constraint that was posted on the same jobs and variables.
  static std::optional<AnalysisHandle> find(Gecode::Space &home, const AnalysisHandle &like);

  /// Returns Problem::yields of the constraint that was posted last, or null.
  static std::shared_ptr<std::atomic<bool>> yields_of_last(Gecode::Space &home);

  Gecode::ExecStatus propagate(Gecode::Space &home, const Gecode::ModEventDelta &delta) override;
  [[nodiscard]] Gecode::PropCost cost(const Gecode::Space &home,
                                      const Gecode::ModEventDelta &delta) const override;
  void reschedule(Gecode::Space &home) override;
  Gecode::Actor *copy(Gecode::Space &home) override;
  std::size_t dispose(Gecode::Space &home) override;

private:
  Propagator(Gecode::Home home, const AnalysisHandle &shared);
  Propagator(Gecode::Space &home, Propagator &other);

  AnalysisHandle analysis;
  bool aliased;
};

/// Posts the guided search on the jobs that affect the cost. If no propagator keeps `analysis`
/// up to date, the brancher does.
void post_brancher(Gecode::Home home, const AnalysisHandle &analysis, bool propagated);

} // namespace PmWct::Assignment

#endif
