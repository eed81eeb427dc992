// Rewrites a model as FlatZinc that Gecode can take, and sums that stand beside it.
#ifndef PM_WCT_MZN_WIDE_TRANSLATION_HH
#define PM_WCT_MZN_WIDE_TRANSLATION_HH

#include "wide/elimination.hh"

namespace PmWct::Fzn {

/// Its views point into the outline's text. The outline must outlive it.
class Translation {
public:
  /// With `ranks_floats`, a float objective gives way to integers if it can. Throws like Sum::add.
  Translation(const Outline &model, const Ranges &ranges, bool ranks_floats);

  [[nodiscard]] std::string flatzinc() const;

  /// Whether Gecode holds this variable's value.
  [[nodiscard]] bool keeps(int variable) const {
    return eliminated.count(variable) == 0;
  }

  /// Gives some variables fixed stand-in values and drops every constraint on them, except that
  /// pm_wct keeps its other jobs apart. The other integers get their `ranges`, which must fit.
  void release(const std::map<int, int> &stand_ins, const Ranges &ranges);

  Sums sums;

private:
  struct Edit {
    std::size_t length;
    std::string text;
  };

  void replace(std::string_view part, std::string text);
  void take_out(const Elimination &elimination);
  void state_goal(const Sum &objective);
  void list_variables();
  void redeclare(const std::map<int, int> &values);
  void bound_floats();
  void bound(int variable, Interval range);
  void shorten_domain(const Declaration &declaration);

  const Outline *outline;
  /// With the values that stand in for them.
  std::map<int, int> eliminated;
  /// By where they begin. They do not overlap.
  std::map<const char *, Edit> edits;
  /// More constraints.
  std::string additions;
};

} // namespace PmWct::Fzn

#endif
