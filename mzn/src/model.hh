// A FlatZinc model with its pm_wct constraints.
#ifndef PM_WCT_MZN_MODEL_HH
#define PM_WCT_MZN_MODEL_HH

#include "evidence.hh"

#include <gecode/flatzinc.hh>
#include <pm_wct/gecode.hh>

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
  int m = 0;
  Gecode::IntVarArgs machine;
  Gecode::IntVarArgs start;
  /// The excess, in that form.
  Gecode::IntVar cost;
  Gecode::IntPropLevel level = Gecode::IPL_DEF;
  /// Whether Gecode's integer limit, and not the model, keeps the cost from some of its values.
  bool clipped = false;

  [[nodiscard]] bool has_start_times() const {
    return form == Form::TIMED || form == Form::CUMULATIVE;
  }
};

class Model : public Gecode::FlatZinc::FlatZincSpace {
public:
  explicit Model(Gecode::Rnd &random) : FlatZincSpace(random) {}

  /// Only the space that was read has them; clones do not.
  std::vector<Constraint> constraints;
  Evidence evidence;
  /// If the engine is to be the alternation: the machines of each constraint, in Smith's order.
  Gecode::IntVarArray decisions;
  /// Whether Monitor::search_bound bounds the objective over the whole search space.
  bool search_bounds_objective = false;
  /// If not null, sees the propagated root before each restart. Clones share it.
  const std::function<void(const Model &)> *on_restart = nullptr;

  [[nodiscard]] bool has_integer_objective() const {
    return method() != SAT && optVarIsInt();
  }

  /// Whether the model's goal is to move this constraint's cost in `direction`.
  [[nodiscard]] bool optimises(const Constraint &constraint, Meth direction) const {
    return method() == direction && optVarIsInt() &&
           iv[optVar()].varimp() == constraint.cost.varimp();
  }

  [[nodiscard]] bool relaxes_and_reconstructs() const {
    return _lns > 0;
  }

  /// Runs `post`, during which createBranchers adds no search of its own.
  void without_default_search(const std::function<void()> &post) {
    std::vector<bool> *flags[] = {&iv_introduced, &bv_introduced, &sv_introduced, &fv_introduced};
    std::vector<std::vector<bool>> saved;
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
  Model(Model &other) : FlatZincSpace(other), on_restart(other.on_restart) {
    decisions.update(*this, other.decisions);
  }
};

/// Reads screened FlatZinc and posts all constraints but those in Model::constraints.
/// Throws InputError if it is malformed.
std::unique_ptr<Model> read_model(const std::string &flatzinc, Gecode::FlatZinc::Printer &printer,
                                  unsigned int seed);

/// Propagates the model, so that the domains show what its other constraints imply, and then posts
/// Model::constraints. Throws InputError if machines are unbounded or a cost cannot fit.
void post_constraints(Model &model, const std::shared_ptr<Monitor> &monitor);

/// Posts all branchers: those of the solve item's annotations, the guided search, and Gecode's
/// own for what is left. Updates the restart `options`. Throws InputError for a bad annotation.
void post_search(Model &model, Gecode::FlatZinc::Printer &printer,
                 Gecode::FlatZinc::FlatZincOptions &options, std::ostream &warnings);

} // namespace PmWct::Fzn

#endif
