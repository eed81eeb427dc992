// A short search on a second reading of a model, which leaves no trace in the main search.
#ifndef PM_WCT_MZN_SIDE_SEARCH_HH
#define PM_WCT_MZN_SIDE_SEARCH_HH

#include "model.hh"

namespace PmWct::Fzn {

class SideSearch {
public:
  /// Reads the model, and throws like read_model. `sums` and `flags` must outlive the search and
  /// its solutions.
  SideSearch(const std::string &flatzinc, const Sums &sums,
             Gecode::FlatZinc::FlatZincOptions &flags);

  /// Posts the pm_wct constraints and the search, and throws like the functions that do so.
  void post();

  /// Searches a copy of `from`, which is the model or a clone of it. Returns null if it finds no
  /// solution, and then cut_short() tells whether there may be one.
  std::unique_ptr<Model> first_solution(Model &from, unsigned long most_failures);
  [[nodiscard]] bool cut_short() const {
    return stopped;
  }

  Gecode::FlatZinc::Printer printer;
  std::unique_ptr<Model> model;
  /// While this is true, the pm_wct constraints propagate quickly and weakly.
  bool hurries = false;

private:
  Gecode::FlatZinc::FlatZincOptions &options;
  bool stopped = false;
};

} // namespace PmWct::Fzn

#endif
