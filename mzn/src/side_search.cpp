// Depth-first search on one thread, with a limit on failures.
#include "side_search.hh"

#include "watchdog.hh"

#include <sstream>

namespace PmWct::Fzn {
namespace {

namespace Search = Gecode::Search;

class Effort : public Search::Stop {
public:
  explicit Effort(unsigned long failures) : most_failures(failures) {}

  bool stop(const Search::Statistics &so_far, const Search::Options & /*options*/) override {
    return so_far.fail > most_failures || Watchdog::stopping();
  }

private:
  unsigned long most_failures;
};

} // namespace

SideSearch::SideSearch(const std::string &flatzinc, const Sums &sums,
                       Gecode::FlatZinc::FlatZincOptions &flags)
    : model(read_model(flatzinc, sums, printer, static_cast<unsigned int>(flags.seed()))),
      options(flags) {}

void SideSearch::post() {
  const auto monitor = std::make_shared<Monitor>();
  monitor->stop = [this] { return hurries || Watchdog::stopping(); };
  post_constraints(*model, monitor);
  std::ostringstream repeated_warnings;
  post_search(*model, printer, options, repeated_warnings);
}

std::unique_ptr<Model> SideSearch::first_solution(Model &from, unsigned long most_failures) {
  const auto flag = static_cast<unsigned long>(options.fail());
  Effort effort(flag > 0 ? std::min(flag, most_failures) : most_failures);
  Search::Options settings;
  settings.stop = &effort;
  Gecode::DFS<Model> engine(&from, settings);
  std::unique_ptr<Model> solution(engine.next());
  stopped = engine.stopped();
  return solution;
}

} // namespace PmWct::Fzn
