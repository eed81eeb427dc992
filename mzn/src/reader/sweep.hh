// Follows one job's start through the small constraints near it, a whole range of starts at a time.
#ifndef PM_WCT_MZN_READER_SWEEP_HH
#define PM_WCT_MZN_READER_SWEEP_HH

#include "reader/study.hh"

namespace PmWct::Fzn::Reader {

/// A value at the first start of the range, and what each later start adds.
struct Line {
  Wide value = 0;
  Wide slope = 0;

  [[nodiscard]] Line plus(Wide factor, const Line &other) const {
    return {value + factor * other.value, slope + factor * other.slope};
  }
};

/// Every value is linear in the start. A step that would bend one ends the range instead.
class Sweep {
public:
  /// What the range says about a variable.
  struct Finding {
    enum Kind {
      NOTHING,
      FLOOR,    ///< it is at least the line
      EQUATION, ///< it equals the line, by an equation that always holds
      VALUE,    ///< it equals the line
    };

    Kind kind = NOTHING;
    Line line;
  };

  /// Takes the relations while they are on variables only, the other calls, and the variables that
  /// no start defines. All must outlive it.
  Sweep(const Study &read, const std::vector<int> &other_calls, const std::vector<bool> &reserved);

  [[nodiscard]] bool is_watched(int variable) const {
    return !watchers[variable].empty();
  }

  /// Forgets the last range. Assumes that a job, whose start is `variable`, is on the machine with
  /// this index, or on any if that is -1, and starts from `first` to at most `last`. Returns false
  /// if no solution agrees with that.
  bool assume(int job, int machine, int variable, std::int64_t first, std::int64_t last);

  /// How many starts after the first the findings hold for.
  [[nodiscard]] std::int64_t reach() const {
    return static_cast<std::int64_t>(room);
  }
  /// The variables with a finding, but for the start.
  [[nodiscard]] const std::vector<int> &found() const {
    return touched;
  }
  [[nodiscard]] const Finding &finding(int variable) const {
    return findings[variable];
  }
  /// The calls that it has looked at.
  [[nodiscard]] const std::vector<int> &calls() const {
    return visited;
  }
  /// The terms looked at by all ranges so far.
  [[nodiscard]] std::uint64_t work() const {
    return steps;
  }

private:
  /// A relation, or else only a call.
  struct Link {
    const Relation *relation;
    int call;
  };

  void watch(Link link, int variable);
  void wake(int variable);
  [[nodiscard]] std::optional<Line> line_of(int variable) const;
  [[nodiscard]] std::optional<Line> line_of(const Term &term) const;

  /// These two end the range where their answer would change.
  bool is_at_most_zero(const Line &line);
  bool holds(Linear::Relation kind, const Line &line);
  /// Ends the range unless the line is level, and returns its value.
  Wide level(const Line &line);

  void define(int variable, Line line, Finding::Kind kind = Finding::VALUE);
  void define(const Term &term, const Line &line);
  void raise_floor(int variable, const Line &line);

  void apply(const Relation &relation);
  void solve_for(int variable, Wide weight, const Line &rest, Linear::Relation kind, bool always);
  void apply(const Call &call);
  void apply_extremum(const Term &result, const Terms &terms, int sign);
  void apply_element(const Call &call);
  void apply_membership(const Call &call);
  void apply_arithmetic(const Call &call);

  const Study &study;
  const std::vector<bool> &is_reserved;
  std::vector<Link> links;
  std::vector<std::vector<int>> watchers;
  /// For each job, the variables that are functions of its machine.
  std::vector<std::vector<int>> tabulated;

  int own_job = 0;
  int own_machine = -1;
  int own_start = -1;
  Wide room = 0;
  bool failed = false;
  std::vector<Finding> findings;
  std::vector<int> touched;
  std::vector<int> visited;
  std::vector<int> queue;
  std::vector<bool> queued;
  std::uint64_t steps = 0;
};

} // namespace PmWct::Fzn::Reader

#endif
