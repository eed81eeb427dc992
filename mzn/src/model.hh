// A FlatZinc model with its pm_wct constraints.
#ifndef PM_WCT_MZN_MODEL_HH
#define PM_WCT_MZN_MODEL_HH

#include "reader/record.hh"
#include "wide/sum.hh"

#include <gecode/flatzinc.hh>
#include <pm_wct/shop.hh>

#include <array>
#include <functional>
#include <iosfwd>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace PmWct::Fzn {

enum class Form {
  ASSIGNMENT, // p, w, machine, cost
  EXCESS,     // p, w, m, machine, excess
  TIMED,      // p, w, machine, start, cost
  CUMULATIVE, // p, w, m, start, cost
};

/// The arguments of one constraint; those that its form lacks are empty.
// NOLINTNEXTLINE(bugprone-exception-escape): Gecode's arrays copy, and so allocate, when moved.
struct Constraint {
  Form form = Form::ASSIGNMENT;
  Gecode::IntArgs p;
  Gecode::IntArgs w;
  /// These two are as in Shop.
  Gecode::IntArgs machines;
  std::optional<int> absent;
  int m = 0;
  /// With `m` and start times it is empty, or says whether each job runs.
  Gecode::IntVarArgs machine;
  Gecode::IntVarArgs start;
  /// The excess, in that form.
  Gecode::IntVar cost;
  Gecode::IntPropLevel level = Gecode::IPL_DEF;
  /// Whether Gecode's integer limit, and not the model, keeps the cost from some of its values.
  bool clipped = false;
  WarmStart warm_start;
  /// Whether the model has been read for it, or for another that has it as a stage.
  bool is_read = false;

  [[nodiscard]] Shop shop() const {
    return {p, w, machines, absent};
  }
  [[nodiscard]] bool has_start_times() const {
    return form == Form::TIMED || form == Form::CUMULATIVE;
  }
};

/// The objective of a solution, negated if it is maximised, so that less is better.
struct Score {
  /// For an integer objective.
  Wide rank = 0;
  /// For a float objective.
  Gecode::FloatVal real = 0;
};

/// In every solution, factor * cost + rest <= scale * Score::rank.
struct CostLink {
  /// 0 if there is no link.
  Wide factor = 0;
  Wide rest = 0;
  Wide scale = 1;

  [[nodiscard]] Wide least_rank(Wide cost) const;
  [[nodiscard]] Wide most_cost(Wide rank) const;
};

class Model : public Gecode::FlatZinc::FlatZincSpace {
public:
  explicit Model(Gecode::Rnd &random) : FlatZincSpace(random) {}

  /// Only the space that was read has them; clones do not.
  std::vector<Constraint> constraints;
  Reader::Record record;
  /// Empty, or the cost that `cost_link` is about.
  Gecode::IntVarArray linked_cost;
  CostLink cost_link;
  /// If the engine is to be the alternation: the machines of each constraint, in Smith's order.
  Gecode::IntVarArray decisions;
  /// The variables of Sums::variables.
  Gecode::IntVarArray terms;
  /// While hints are followed: the starts and machines of the constraints with start times.
  Gecode::IntVarArray schedules;
  /// Whether Monitor::search_bound bounds the linked cost over the whole search space.
  bool search_bounds_objective = false;
  /// If not null, sees the propagated root before each restart. Clones share it.
  const std::function<void(const Model &)> *on_restart = nullptr;

  [[nodiscard]] bool has_integer_objective() const {
    return method() != SAT && optVarIsInt();
  }

  /// Posts the inequalities of `translated`, which must outlive the model and its clones.
  void adopt(const Sums &translated);
  [[nodiscard]] bool has_wide_objective() const {
    return sums->objective.has_value();
  }
  /// Takes one of Sums::variables.
  [[nodiscard]] const Gecode::IntVar &term(int variable) const;
  /// The least or the greatest Score::rank that the domains allow.
  [[nodiscard]] Wide extreme_rank(bool least) const;
  [[nodiscard]] Score score() const;
  /// Keeps only the solutions whose rank is at most `most`.
  void demand_rank(Wide most);
  void improve_on(const Score &other);
  void constrain(const Gecode::Space &best) override {
    improve_on(static_cast<const Model &>(best).score());
  }
  /// Throws InputError if a value does not fit 64 bits.
  void print_solution(std::ostream &out, const Gecode::FlatZinc::Printer &printer) const;

  /// Whether the model's goal is to move this constraint's cost in `direction`.
  [[nodiscard]] bool optimises(const Constraint &constraint, Meth direction) const {
    return method() == direction && optVarIsInt() &&
           iv[optVar()].varimp() == constraint.cost.varimp();
  }

  [[nodiscard]] bool relaxes_and_reconstructs() const {
    return _lns > 0;
  }

  /// Makes relax_and_reconstruct begin at this solution of the same model.
  void relax_from(const Model &solution) {
    Gecode::IntArgs values;
    for (const Gecode::IntVar &variable : solution.iv_lns) {
      values << variable.min();
    }
    _lnsInitialSolution = Gecode::IntSharedArray(values);
  }

  /// Makes the default search take the defined variables too, for a model that lacks some of their
  /// definitions.
  void forget_definitions() {
    for (std::vector<bool> *kind : introduced()) {
      kind->assign(kind->size(), false);
    }
  }

  /// Runs `post`, during which createBranchers adds no search of its own.
  void without_default_search(const std::function<void()> &post) {
    const auto flags = introduced();
    std::vector<std::vector<bool>> saved;
    saved.reserve(flags.size());
    for (std::vector<bool> *kind : flags) {
      // Gecode leaves variables alone that are both introduced and defined.
      saved.push_back(std::exchange(*kind, std::vector<bool>(kind->size(), true)));
    }
    const Meth goal = std::exchange(_method, SAT);
    post();
    _method = goal;
    for (std::size_t i = 0; i < saved.size(); i++) {
      *flags[i] = std::move(saved[i]);
    }
  }

  bool slave(const Gecode::MetaInfo &info) override {
    if (on_restart != nullptr) {
      (*on_restart)(*this);
    }
    return FlatZincSpace::slave(info);
  }

  Gecode::Space *copy() override {
    return new Model(*this);
  }

private:
  Model(Model &other)
      : FlatZincSpace(other), cost_link(other.cost_link), on_restart(other.on_restart),
        sums(other.sums), demands(other.demands), demanded(other.demanded) {
    linked_cost.update(*this, other.linked_cost);
    decisions.update(*this, other.decisions);
    terms.update(*this, other.terms);
    schedules.update(*this, other.schedules);
  }

  std::array<std::vector<bool> *, 4> introduced() {
    return {&iv_introduced, &bv_introduced, &sv_introduced, &fv_introduced};
  }
  [[nodiscard]] Wide extreme(const Sum &sum, bool least) const;
  void post_at_most(Gecode::Home home, const Sum &sum, Wide most) const;

  const Sums *sums = nullptr;
  /// Holds the propagator that bounds an objective without a variable.
  Gecode::PropagatorGroup demands;
  std::optional<Wide> demanded;
};

/// Reads screened FlatZinc and posts all constraints but those in Model::constraints.
/// Throws InputError if it is malformed. `sums` must outlive the model and its clones.
std::unique_ptr<Model> read_model(const std::string &flatzinc, const Sums &sums,
                                  Gecode::FlatZinc::Printer &printer, unsigned int seed);

/// Propagates the model, so that the domains show what its other constraints imply, and then posts
/// Model::constraints. Throws InputError if machines are unbounded or a cost cannot fit.
void post_constraints(Model &model, const std::shared_ptr<Monitor> &monitor);

/// Returns the annotations, which may be null, with those that only group others opened up.
std::vector<Gecode::FlatZinc::AST::Node *>
flat_annotations(Gecode::FlatZinc::AST::Array *annotations);

/// Posts all branchers: those of the solve item's annotations, the guided search, and Gecode's
/// own for what is left. Updates the restart `options`. Throws InputError for a bad annotation.
void post_search(Model &model, Gecode::FlatZinc::Printer &printer,
                 Gecode::FlatZinc::FlatZincOptions &options, std::ostream &warnings);

} // namespace PmWct::Fzn

#endif
