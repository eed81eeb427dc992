// Linear rules and objectives that the bound of pm_wct reads.
#ifndef PM_WCT_RULES_HH
#define PM_WCT_RULES_HH

#include <pm_wct/gecode.hh>

#include <optional>

namespace PmWct {

namespace Ruled {
struct Statement;
}

/// For a start from `first` to `last`: value + slope * (start - first).
struct Piece {
  int first = 0;
  int last = Gecode::Int::Limits::max;
  std::int64_t value = 0;
  std::int64_t slope = 0;
};

/// If the job runs, it uses `demand` for `length`, from `offset` after its start.
struct Task {
  int job = 0;
  int offset = 0;
  int length = 0;
  int demand = 1;
};

/// A constant plus a weighted sum of variables and of terms made by on() and by_start(). The
/// operators throw Gecode::Int::OutOfLimits if a number outgrows 64 bits.
class PM_WCT_API Expression {
public:
  Expression(std::int64_t number = 0);
  Expression(const Gecode::IntVar &variable);
  Expression(const Gecode::BoolVar &variable);

  Expression &operator+=(const Expression &other);
  Expression &operator-=(const Expression &other);
  Expression &operator*=(std::int64_t factor);

  friend Expression operator+(Expression left, const Expression &right) {
    left += right;
    return left;
  }
  friend Expression operator-(Expression left, const Expression &right) {
    left -= right;
    return left;
  }
  friend Expression operator*(std::int64_t factor, Expression right) {
    right *= factor;
    return right;
  }

private:
  friend Ruled::Statement;
  friend Expression on(int job, int machine);
  friend Expression by_start(int job, std::vector<Piece> pieces);
  friend Expression by_start(int job, int machine, std::vector<Piece> pieces);

  struct Term {
    std::int64_t weight;
    int job;
    int machine;
    Gecode::IntVar integer;
    Gecode::BoolVar boolean;
    std::shared_ptr<const std::vector<Piece>> pieces{};
    bool on_any_machine = false;
  };

  std::vector<Term> terms;
  std::int64_t constant = 0;
};

/// Is 1 if the job, counted from 0, is on the machine with this value, and otherwise 0.
PM_WCT_API Expression on(int job, int machine);

/// The value of the piece that holds the job's start. It is 0 if there is none, or if the job is
/// absent. The pieces must rise, or this throws Gecode::Int::OutOfLimits. The bound reads such a
/// term in the objective, but no rule that has one.
PM_WCT_API Expression by_start(int job, std::vector<Piece> pieces);
/// The same if the job is on the machine with this value, and otherwise 0.
PM_WCT_API Expression by_start(int job, int machine, std::vector<Piece> pieces);

/// Gathers the rules and the objective of one constraint, before that is posted. Like Gecode's
/// argument arrays it belongs to one space, and is not needed after posting.
///
/// Its members throw Gecode::Int::OutOfLimits for a job that does not exist, a variable that is
/// not initialised or a scale of 0, and those that post also for a number beyond Gecode's integers.
class PM_WCT_API Rules {
public:
  explicit Rules(const Gecode::IntVarArgs &machine);
  /// For the forms with start times. `machine` is empty in those with `m`. `absent` is that of the
  /// Shop.
  Rules(const Gecode::IntVarArgs &machine, const Gecode::IntVarArgs &start,
        std::optional<int> absent = {});
  /// For the form with `m` and optional jobs. on(job, 1) is 1 if the job runs.
  Rules(Gecode::Home home, const Gecode::BoolVarArgs &runs, const Gecode::IntVarArgs &start);
  Rules(const Rules &) = delete;
  Rules &operator=(const Rules &) = delete;
  ~Rules();

  /// Posts a rule, and tells the bound of it. IRT_NQ is only posted.
  void post(Gecode::Home home, const Expression &left, Gecode::IntRelType relation,
            const Expression &right);
  /// Only tells the bound of a rule, which other constraints must enforce.
  void assume(const Expression &left, Gecode::IntRelType relation, const Expression &right);

  /// Posts `scale` * `total` = `objective`, and tells the bound that less is better. So `total` is
  /// to be minimised, or maximised if `scale` is negative. Without a call, the objective is the
  /// cost; a second call replaces the first.
  void post_objective(Gecode::Home home, const Expression &objective, Gecode::IntVar total,
                      int scale = 1);
  /// Likewise, where other constraints enforce at least `scale` * `total` >= `objective`.
  void assume_objective(const Expression &objective, Gecode::IntVar total, int scale = 1);

  // These three only tell the bound of what other constraints enforce.

  /// If both jobs run, `after` starts at least `lag` after `before` has ended.
  void assume_precedence(int before, int after, int lag = 0);
  /// The tasks never use more than `capacity`.
  void assume_resource(std::vector<Task> tasks, int capacity);
  /// Further jobs, of which at most `m` run at once. Returns the number of the first; the others
  /// follow. The guided search then decides their starts too.
  int assume_stage(const Gecode::IntArgs &p, int m, const Gecode::IntVarArgs &start);

private:
  friend Ruled::Statement;

  std::unique_ptr<Ruled::Statement> statement;
};

/// The constraints of <pm_wct/gecode.hh>, with a bound that reads `rules`. branch() and
/// branch_excess() then search by it. They also throw Gecode::Int::ArgumentSizeMismatch if `rules`
/// was made for other variables.
PM_WCT_API void pm_wct(Gecode::Home home, const Gecode::IntArgs &p, const Gecode::IntArgs &w,
                       const Gecode::IntVarArgs &machine, Gecode::IntVar cost, const Rules &rules,
                       const Options &options = {});
PM_WCT_API void pm_wct(Gecode::Home home, const Gecode::IntArgs &p, const Gecode::IntArgs &w,
                       const Gecode::IntVarArgs &machine, const Gecode::IntVarArgs &start,
                       Gecode::IntVar cost, const Rules &rules, const Options &options = {});
PM_WCT_API void pm_wct(Gecode::Home home, const Gecode::IntArgs &p, const Gecode::IntArgs &w, int m,
                       const Gecode::IntVarArgs &start, Gecode::IntVar cost, const Rules &rules,
                       const Options &options = {});
PM_WCT_API void pm_wct_excess(Gecode::Home home, const Gecode::IntArgs &p, const Gecode::IntArgs &w,
                              int m, const Gecode::IntVarArgs &machine, Gecode::IntVar excess,
                              const Rules &rules, const Options &options = {});

} // namespace PmWct

#endif
