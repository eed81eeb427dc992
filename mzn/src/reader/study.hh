// The state of reading a model for one pm_wct constraint, and the steps in their order.
#ifndef PM_WCT_MZN_READER_STUDY_HH
#define PM_WCT_MZN_READER_STUDY_HH

#include "reader/affine.hh"
#include "reader/record.hh"
#include "wide.hh"

namespace PmWct::Fzn::Reader {

/// form <= 0. The other members are as in Relation.
struct Row {
  Affine form;
  int call = -1;
  int owner = -1;
  bool is_gap = false;
};

/// Every meaning, relation and row holds in every solution, unless it is a gap.
struct Study {
  /// The variable's meaning, or else its own column.
  [[nodiscard]] Affine form_of(const Term &term) const;
  /// Likewise. It has overflowed if the record lacks the variable.
  [[nodiscard]] Affine form_of(const Gecode::IntVar &variable) const;
  /// Replaces the variables that have a meaning. The result is tidy.
  [[nodiscard]] Affine resolve(const Affine &form) const;
  /// Keeps a variable that has no meaning from getting one. Returns it if this is the first claim,
  /// and otherwise -1.
  int claim(const Affine &form);
  /// Returns false if this many more entries would take reading beyond its share of memory.
  bool afford(std::size_t entries);
  void mark_unread(int call) {
    if (call >= 0) {
      unread[call] = true;
    }
  }

  Gecode::Space &home;
  Record &record;
  Columns columns{};
  /// The value of each machine, and the variable of each job that has a domain, or else -1.
  std::vector<int> machine_values{};
  std::vector<int> machine_variables{};
  /// What a variable equals, in placements and in variables without a meaning.
  std::vector<std::optional<Affine>> meanings{};
  std::vector<bool> claimed{};
  std::vector<Relation> relations{};
  std::vector<Row> rows{};
  /// For each call.
  std::vector<bool> unread{};
  std::size_t room = 0;
};

/// Adds the relations of the calls that are linear. Returns the other calls.
std::vector<int> relate_linear_calls(Study &study);

/// Gives a meaning to each variable that is a function of one job's machine. Removes the machines
/// that turn out to be impossible, which may fail the space.
void tabulate(Study &study, const std::vector<int> &other_calls);

/// Adds the relations that the other calls imply, or marks them as unread.
void relate_other_calls(Study &study, const std::vector<int> &other_calls);

/// Gives a meaning to the variables that equations define. `objective` is a variable or -1.
void substitute_definitions(Study &study, int objective);

/// Turns the relations into rows.
void linearise(Study &study);

/// Keeps the rows that can matter to the jobs or the objective, and takes out the variables that
/// they do not need. Rows on a `hidden` variable count as gaps. `objective` can only fall.
void select_rows(Study &study, Affine &objective, const std::vector<bool> &hidden);

} // namespace PmWct::Fzn::Reader

#endif
