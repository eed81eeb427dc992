// Gecode's idle threads keep their cores busy, so its search starts on one. The parallel one starts
// again from the root, which repeats a little work and loses nothing.
#include "handover.hh"

#include "engines.hh"

namespace PmWct::Fzn {
namespace {

constexpr unsigned long FAILURES_ON_ONE_THREAD = 300;

class Handover : public Gecode::Search::Base<Model>, public Gecode::Search::Stop {
public:
  using Gecode::Search::Base<Model>::operator new;
  using Gecode::Search::Base<Model>::operator delete;

  Handover(Model &model, const Gecode::Search::Options &settings, Monitor &observer)
      : root(model), options(settings), limits(std::exchange(options.stop, this)),
        monitor(observer) {
    Gecode::Search::Options alone = options;
    alone.threads = 1;
    search.reset(new_engine(&root, alone, true));
  }

  Model *next() override {
    auto *solution = static_cast<Model *>(search->next());
    if (solution == nullptr && !parallel && search->stopped() && !limited) {
      go_parallel();
      solution = static_cast<Model *>(search->next());
    }
    if (solution != nullptr && !parallel) {
      best.reset(static_cast<Model *>(solution->clone()));
    }
    return solution;
  }

  [[nodiscard]] Gecode::Search::Statistics statistics() const override {
    return Gecode::Search::Statistics(past) += search->statistics();
  }

  [[nodiscard]] bool stopped() const override {
    return limited;
  }

private:
  bool stop(const Gecode::Search::Statistics &so_far,
            const Gecode::Search::Options &settings) override {
    if (limits->stop(Gecode::Search::Statistics(past) += so_far, settings)) {
      limited = true;
    }
    return limited || (!parallel && so_far.fail >= FAILURES_ON_ONE_THREAD);
  }

  void go_parallel() {
    past = search->statistics();
    parallel = true;
    monitor.threads = 1;
    if (best != nullptr) {
      root.constrain(*best);
    }
    search.reset(new_engine(&root, options, true));
  }

  Model &root;
  Gecode::Search::Options options;
  Gecode::Search::Stop *limits;
  Monitor &monitor;
  std::unique_ptr<Model> best;
  Gecode::Search::Statistics past;
  bool parallel = false;
  std::atomic<bool> limited{false};
  std::unique_ptr<Gecode::Search::Engine> search;
};

} // namespace

std::unique_ptr<Gecode::Search::Base<Model>>
make_handover(Model &model, const Gecode::Search::Options &settings, Monitor &monitor) {
  return std::make_unique<Handover>(model, settings, monitor);
}

} // namespace PmWct::Fzn
