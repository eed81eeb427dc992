// Linear forms over "job j is on machine k" and the record's variables.
#ifndef PM_WCT_MZN_READER_FORM_HH
#define PM_WCT_MZN_READER_FORM_HH

#include "wide/linear.hh"
#include "wide/sum.hh"

namespace PmWct::Fzn::Reader {

struct Entry {
  std::int64_t column;
  std::int64_t weight;
};

struct Affine {
  static Affine number(Wide value);
  static Affine of(std::int64_t column);

  /// A number that outgrows 62 bits sets `overflowed`, and the form then means nothing.
  Affine &add(Wide factor, const Affine &other);
  Affine &add(Wide value);
  void add_entry(std::int64_t column, Wide weight);
  [[nodiscard]] Affine times(Wide factor) const;
  /// For a form that is 0 or 1.
  [[nodiscard]] Affine complement() const;
  /// For a tidy form.
  [[nodiscard]] std::int64_t weight_of(std::int64_t column) const;

  std::vector<Entry> entries;
  std::int64_t constant = 0;
  bool overflowed = false;
};

/// If `condition` is 1, `form` stands in relation `kind` to 0.
struct Relation {
  Affine form;
  Linear::Relation kind = Linear::AT_MOST;
  /// The call that states it, or -1.
  int call = -1;
  /// The variable that the call defines, or -1.
  int owner = -1;
  /// If true, it is no fact, but stands for a part of the call that has no linear form. That part
  /// matters only where this relation would.
  bool is_gap = false;
  Affine condition = Affine::number(1);
  /// Whether the relation fails if the condition is 0.
  bool equivalence = false;
};

struct Range {
  Wide min = 0;
  Wide max = 0;
};

/// A value of a form, and the 0/1 form that is 1 in one of the cases that give it.
struct Case {
  Wide value;
  /// -1 for the form 1.
  std::int64_t column;
  /// The form is `offset` + `sign` * the column.
  int sign;
  std::int64_t offset;

  void add_to(Affine &form, Wide weight) const;
};

/// Column j * m + k is 1 if job j is on machine k. The variables' columns follow.
class Columns {
public:
  [[nodiscard]] std::int64_t placement(int job, int machine) const {
    return std::int64_t{job} * m + machine;
  }
  [[nodiscard]] std::int64_t of_variable(int variable) const {
    return pairs() + variable;
  }
  /// Returns -1 for a placement.
  [[nodiscard]] int variable(std::int64_t column) const {
    return column < pairs() ? -1 : static_cast<int>(column - pairs());
  }
  [[nodiscard]] bool has_placements(const Affine &form) const {
    return !form.entries.empty() && form.entries[0].column < pairs();
  }

  /// Sorts and merges the entries, and makes each job's most frequent weight 0. The members below
  /// take tidy forms.
  [[nodiscard]] Affine tidy(Affine form) const;
  [[nodiscard]] Range range(const Affine &form) const;
  /// The entries of each job, and of each variable.
  [[nodiscard]] std::vector<Affine> parts(const Affine &form) const;
  /// Returns none unless the form is a constant, or depends on one job or on one variable with two
  /// adjacent values. Exactly one case holds.
  [[nodiscard]] std::vector<Case> cases(const Affine &form) const;

  int m = 0;
  /// The machines of each job, rising. Empty for a job that stands in no form.
  std::vector<std::vector<int>> domains;
  /// Of each variable.
  std::vector<Range> bounds;

private:
  [[nodiscard]] std::int64_t pairs() const {
    return static_cast<std::int64_t>(domains.size()) * m;
  }
  [[nodiscard]] std::size_t end_of_part(const Affine &form, std::size_t begin) const;
  void level(const Affine &form, std::size_t begin, std::size_t end, Affine &result) const;
};

} // namespace PmWct::Fzn::Reader

#endif
