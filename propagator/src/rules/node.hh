// The data that the propagator and the brancher for rules share.
#ifndef PM_WCT_RULES_NODE_HH
#define PM_WCT_RULES_NODE_HH

#include "rules/book.hh"

namespace PmWct::Ruled {

using Gecode::Int::IntView;
using Views = Gecode::ViewArray<IntView>;

/// A constraint's variables in one space, and what the filter has learned about them there.
class Node : public Gecode::LocalObject {
public:
  /// The machine that has the most of a job, how much, and about when the job starts.
  struct Favourite {
    int machine = 0;
    double share = 0;
    double start = 0;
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
  [[nodiscard]] bool must_run(int job) const;
  /// Whether each job has its machine and, if it runs and the form has them, its start.
  [[nodiscard]] bool is_decided() const;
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
    std::vector<std::int64_t> earliest;
    std::vector<std::int64_t> latest;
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
