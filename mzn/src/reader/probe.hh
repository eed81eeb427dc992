// Follows one assumption through the small constraints near it.
#ifndef PM_WCT_MZN_READER_PROBE_HH
#define PM_WCT_MZN_READER_PROBE_HH

#include "reader/study.hh"

namespace PmWct::Fzn::Reader {

/// A propagator on bounds, which wakes a constraint only when one of its variables becomes fixed.
/// Gecode's own would copy the whole model for each assumption.
class Probe {
public:
  /// Takes the study's relations, which must be on variables only, and the other calls. Both must
  /// outlive the probe.
  Probe(const Study &read, const std::vector<int> &other_calls);

  /// Forgets the last assumption and makes this one. Returns false if no solution agrees with it.
  bool assume(int variable, int value);

  /// The variables that the assumption has fixed.
  [[nodiscard]] const std::vector<int> &fixed() const {
    return fixed_variables;
  }
  [[nodiscard]] std::int64_t value(int variable) const {
    return static_cast<std::int64_t>(bounds[variable].min);
  }
  /// The terms looked at by all assumptions so far.
  [[nodiscard]] std::uint64_t work() const {
    return steps;
  }

private:
  /// Either a relation or a call.
  struct Link {
    const Relation *relation;
    const Call *call;
  };

  void add_link(Link link, const std::vector<int> &variables);
  void note_choice(const Relation &relation);
  [[nodiscard]] Range range(const Term &term) const;
  [[nodiscard]] Range range(const Affine &form);
  [[nodiscard]] std::optional<Wide> value_of(const Term &term) const;
  [[nodiscard]] bool may_take(int variable, Wide value) const;
  void narrow(int variable, Range wanted);
  void narrow(const Term &term, Range wanted);
  void wake(int variable, std::size_t most);

  void apply(const Relation &relation);
  void apply_at_most(const Affine &form, int sign, int slack);
  void apply_choice(const Affine &form);
  /// The only variable that is not fixed, if any, and its value at which the form is 0, if any.
  [[nodiscard]] std::pair<int, std::optional<Wide>> only_root(const Affine &form) const;

  void apply(const Call &call);
  void apply_element(const Call &call);
  void apply_table(const Terms &variables, const Terms &table);
  void apply_membership(const Call &call, bool of_set);
  void apply_extremum(const Term &result, const Terms &terms, bool greatest);
  void apply_arithmetic(const Call &call);

  const Study &study;
  std::size_t longest;
  std::vector<Link> links;
  std::vector<std::vector<int>> watchers;
  /// For each 0/1 variable, some sets of which at most one is 1.
  std::vector<std::vector<int>> choices;
  std::vector<bool> is_machine;

  std::vector<Range> bounds;
  std::vector<int> changed;
  std::vector<int> fixed_variables;
  std::vector<int> queue;
  std::vector<bool> queued;
  bool failed = false;
  std::uint64_t steps = 0;
};

struct Extremum {
  Term result;
  Terms terms;
  bool greatest;
};

std::optional<Extremum> read_extremum(const Call &call);
bool is_element(const Call &call);
/// Whether it is a reified or half-reified set_in.
bool is_membership(const Call &call);

/// Returns nothing for a negative exponent, or beyond Gecode's integers.
std::optional<Wide> power(Wide base, Wide exponent);

/// Whether `value` is in a fixed set, as the record holds it.
bool is_in_set(Wide value, const Terms &set);

} // namespace PmWct::Fzn::Reader

#endif
