// A note of the constraints that the reader knows, taken as Gecode posts them.
#ifndef PM_WCT_MZN_READER_RECORD_HH
#define PM_WCT_MZN_READER_RECORD_HH

#include "wide/outline.hh"
#include "wide/sum.hh"

#include <gecode/int.hh>

#include <unordered_map>

namespace PmWct::Fzn::Reader {

/// An integer or a Boolean variable: only one of the two has an implementation.
struct Handle {
  Gecode::IntVar integer;
  Gecode::BoolVar boolean;

  [[nodiscard]] bool is_integer() const {
    return integer.varimp() != nullptr;
  }
  [[nodiscard]] int min() const {
    return is_integer() ? integer.min() : boolean.min();
  }
  [[nodiscard]] int max() const {
    return is_integer() ? integer.max() : boolean.max();
  }
};

/// The arguments of pm_wct_start, and its result.
// NOLINTNEXTLINE(bugprone-exception-escape): Gecode's arrays copy, and so allocate, when moved.
struct SmithStarts {
  Gecode::IntArgs p;
  Gecode::IntArgs w;
  Gecode::IntVarArgs machine;
  Gecode::IntVarArgs start;
  /// As in Shop.
  Gecode::IntArgs machines{};
};

/// Its variables belong to the space that was read. A Term's variable is an index in `variables`,
/// which aliases share. A fixed set is the ends of each of its ranges.
class Record {
public:
  /// Adds the variable if it is new.
  int number(const Handle &variable);
  /// Returns -1 for a variable that has no number.
  [[nodiscard]] int find(const Gecode::IntVar &variable) const;

  /// Nothing is noted unless this is true.
  bool is_open = false;
  std::vector<Handle> variables;
  /// One with an argument that is neither integer nor fixed has no arguments.
  std::vector<Call> calls;
  std::vector<SmithStarts> smith_starts;
  /// Score::rank, if the model has an integer objective.
  Sum rank;
  /// For each call, whether no constraint's bound has read all of it.
  std::vector<bool> unread;
  /// By all constraints so far.
  std::size_t terms_read = 0;

private:
  std::unordered_map<const void *, int> numbers;
};

/// Whether the record takes calls of this name, which lacks the prefix gecode_.
bool is_recorded(std::string_view name);

/// Makes Gecode's FlatZinc registry also fill Model::record.
void install_recorder();

} // namespace PmWct::Fzn::Reader

#endif
