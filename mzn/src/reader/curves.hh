// The variables that are functions of one job's start and machine, kept as linear pieces.
#ifndef PM_WCT_MZN_READER_CURVES_HH
#define PM_WCT_MZN_READER_CURVES_HH

#include "reader/links.hh"

namespace PmWct::Fzn::Reader {

class Sweep;

class Curves {
public:
  /// Right after tabulate(). Tells `rules` of the starts that some machine rules out.
  Curves(const Study &study, const std::vector<int> &other_calls, const Links &links, Rules &rules);

  /// Marks the variables that equal such a function in `hidden`, and claims those that no equation
  /// defines.
  void hide(Study &study, std::vector<bool> &hidden) const;

  /// How many of the form's variables have a curve.
  [[nodiscard]] int count_in(const Study &study, const Affine &form) const;

  /// Replaces such variables in the objective by their curves, which it returns if there are any.
  /// That can only lower it.
  std::optional<Expression> take_from(const Study &study, Affine &objective,
                                      const std::vector<bool> &hidden);

  /// Marks the calls as read that are only about one job's curves.
  void mark_read(Study &study) const;

private:
  /// What a variable is at least, above its least value. If `exact`, it equals that.
  struct Curve {
    int job = -1;
    /// By the machine's index, or -1 for any that runs the job.
    std::map<int, std::vector<Piece>> pieces;
    /// Its range above the least value where the job is absent.
    std::optional<Range> if_absent;
    bool exact = true;
    bool by_equation = true;
    bool taken = false;
  };

  /// What the sweeps of one job have found.
  struct Survey {
    int job;
    std::map<int, Curve> curves;
    std::map<int, std::int64_t> exact_starts;
    std::int64_t starts = 0;
    std::map<int, std::vector<std::pair<int, int>>> allowed;
    std::set<int> calls;
  };

  static bool sweep_machine(const Study &study, Sweep &sweep, const Links &links, int machine,
                            Survey &survey);
  static void note_range(const Study &study, const Sweep &sweep, int machine, bool absent,
                         Piece range, Survey &survey);
  void adopt(const Study &study, const Links &links, Survey survey, Rules &rules);

  std::map<int, Curve> curves;
  /// The variables with a floor from more than one job.
  std::set<int> shared;
  /// Calls near a job's start, with that job and its variable.
  std::vector<std::tuple<int, int, int>> near;
  std::optional<int> absent_index;
};

} // namespace PmWct::Fzn::Reader

#endif
