// The data that the propagator and the brancher for rules share.
#ifndef PM_WCT_RULES_NODE_HH
#define PM_WCT_RULES_NODE_HH

#include "rules/formulation.hh"

namespace PmWct::Ruled {

using Gecode::Int::IntView;
using Views = Gecode::ViewArray<IntView>;

/// Beyond every objective that the core takes.
constexpr std::int64_t BEYOND = std::int64_t{1} << 61;

class Guide;

/// What all clones and threads share. An objective is in the core's terms, and a rank is the total,
/// negated if that is maximised.
struct Book {
  /// Leaves `prepared` null if the formulation is too large for the core. Throws like check_status.
  Book(JobArguments arguments, const Gecode::IntVarArgs &start, const Formulation &formulation,
       const Statement &statement, std::shared_ptr<Monitor> observer);

  [[nodiscard]] pm_wct_options core_options(std::uint64_t work_limit) const;
  [[nodiscard]] bool stopped() const {
    return monitor != nullptr && monitor->stop && monitor->stop();
  }
  [[nodiscard]] std::int64_t most_objective(Wide rank) const;
  [[nodiscard]] std::int64_t least_rank(std::int64_t objective) const;
  /// Notes that no solution of the first space that was propagated has a lower objective.
  void prove(std::int64_t least);

  /// As in Formulation.
  Wide unit;
  Wide constant;
  JobArguments jobs;
  Machines machines;
  std::vector<std::uint32_t> smith_order;
  /// The variables that stand both in a rule and in the objective.
  std::vector<int> priced;
  std::shared_ptr<Monitor> monitor;
  std::unique_ptr<pm_wct_rulebook, decltype(&pm_wct_rulebook_free)> prepared;
  std::shared_ptr<Guide> guide;
  /// If not null, is set when the rules raise the cost's own bound.
  std::shared_ptr<std::atomic<bool>> cost_yields;
  int scale;
  bool reports_bound;
  /// Whether the cost is all that the jobs add to the objective, and has a strong bound of its own.
  bool may_idle = false;

  /// Whether the rules might have raised that bound at the root, and did not. The filter then runs
  /// no more, and the cost's own search does the branching.
  std::atomic<bool> idles{false};
  std::atomic<std::int64_t> bound{-BEYOND};
  /// The ceiling of the first space that was propagated, from which all others descend.
  std::atomic<std::int64_t> first_ceiling{BEYOND};
  std::atomic<std::uint64_t> filter_work{0};
  std::atomic<std::uint64_t> planner_work{0};
};

/// A constraint's variables in one space, and what the filter has learned about them there.
class Node : public Gecode::LocalObject {
public:
  /// The machine that has the most of a job, and how much.
  struct Favourite {
    int machine = 0;
    double share = 0;
  };

  /// `total_view` is empty if no variable holds the objective.
  Node(Gecode::Home home, std::shared_ptr<Book> shared, const Gecode::IntVarArgs &machine_views,
       const Gecode::IntVarArgs &start_views, const Gecode::IntVarArgs &variable_views,
       const Gecode::IntVarArgs &total_view, IntView cost_view);

  /// The least and the greatest objective that this space allows.
  [[nodiscard]] std::int64_t floor() const;
  [[nodiscard]] std::int64_t ceiling() const;
  Gecode::ExecStatus raise_floor(Gecode::Space &home, std::int64_t least);
  /// For an objective without a variable; `most` is a rank.
  void lower_ceiling(std::int64_t most);

  /// Does nothing if only the floor has changed since the last call. Throws like check_status.
  Gecode::ExecStatus filter(Gecode::Space &home);
  /// Its machine may have left the job's domain.
  [[nodiscard]] Favourite favourite(int job) const;

  Gecode::Actor *copy(Gecode::Space &home) override;
  std::size_t dispose(Gecode::Space &home) override;

  std::shared_ptr<Book> book;
  Views machine;
  /// Empty in the forms without start times.
  Views start;
  Views variables;
  Views total;
  IntView cost;
  /// While this is true the filter is not worth its time, and does not run.
  bool resting = false;
  /// False in a space that holds only a few of the solutions, which the planner cannot know.
  bool plans = true;

private:
  /// Never changes, so clones share it.
  struct Learned {
    std::vector<std::max_align_t> memo;
    std::vector<Favourite> favourites;
    std::uint64_t size = 0;
    std::int64_t ceiling = 0;
  };

  struct Domains {
    std::vector<std::uint8_t> allowed;
    std::vector<std::int64_t> min;
    std::vector<std::int64_t> max;
  };

  Node(Gecode::Space &home, Node &other);

  [[nodiscard]] std::uint64_t size() const;
  [[nodiscard]] Domains domains() const;
  std::int64_t query(Domains &left, Learned &next) const;
  Gecode::ExecStatus prune(Gecode::Space &home, const Domains &left);

  std::shared_ptr<const Learned> learned;
  std::int64_t own_floor = -BEYOND;
  std::int64_t own_ceiling = BEYOND;
};

class NodeHandle : public Gecode::LocalHandle {
public:
  NodeHandle() = default;
  explicit NodeHandle(Node *node) : LocalHandle(node) {}

  Node *operator->() const {
    return static_cast<Node *>(object());
  }
  Node &operator*() const {
    return *operator->();
  }
};

/// Posts the propagator. It is redundant: other constraints decide every assignment.
void post_propagator(Gecode::Home home, const NodeHandle &node);

/// Calls `visit` with the node of each such propagator, and schedules those for which it is true.
void revisit_nodes(Gecode::Space &home, const std::function<bool(const NodeHandle &)> &visit);

} // namespace PmWct::Ruled

#endif
