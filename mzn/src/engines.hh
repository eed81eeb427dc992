// Gecode's search engines, kept from ending early on several threads.
#ifndef PM_WCT_MZN_ENGINES_HH
#define PM_WCT_MZN_ENGINES_HH

#include <gecode/search.hh>

#include <memory>

namespace PmWct::Fzn {

/// In Gecode 6.2 to 6.4, a thread that steals a subtree counts as busy only a moment later. If the
/// others run out of work just then, the engine reports the end of the search. This asks again once
/// all threads have come to rest, until nothing more happens.
class Persistent : public Gecode::Search::Engine {
public:
  /// Takes the engine over.
  explicit Persistent(Gecode::Search::Engine *engine) : inner(engine) {}

  Gecode::Space *next() override {
    Gecode::Space *found = inner->next();
    for (bool moved = true; moved && found == nullptr && !inner->stopped();) {
      (void)inner->nogoods(); // Waits for every thread, and changes nothing.
      const unsigned long nodes = inner->statistics().node;
      found = inner->next();
      moved = inner->statistics().node != nodes;
    }
    return found;
  }

  [[nodiscard]] Gecode::Search::Statistics statistics() const override {
    return inner->statistics();
  }
  [[nodiscard]] bool stopped() const override {
    return inner->stopped();
  }
  void constrain(const Gecode::Space &best) override {
    inner->constrain(best);
  }
  void reset(Gecode::Space *root) override {
    inner->reset(root);
  }
  Gecode::NoGoods &nogoods() override {
    return inner->nogoods();
  }

private:
  std::unique_ptr<Gecode::Search::Engine> inner;
};

/// Returns a new engine: for branch and bound if `best`, and otherwise depth first.
Gecode::Search::Engine *new_engine(Gecode::Space *root, const Gecode::Search::Options &options,
                                   bool best);

/// Stands in for Gecode::DFS or Gecode::BAB, also inside Gecode::RBS.
template <class T, bool BEST> class EngineFor : public Gecode::Search::Base<T> {
public:
  static const bool best = BEST;
  EngineFor(T *root, const Gecode::Search::Options &options)
      : Gecode::Search::Base<T>(new_engine(root, options, BEST)) {}
};

template <class T> using DepthFirst = EngineFor<T, false>;
template <class T> using BranchAndBound = EngineFor<T, true>;

} // namespace PmWct::Fzn

#endif
