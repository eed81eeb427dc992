// Turns the values of warm_start annotations into a first solution.
#ifndef PM_WCT_MZN_WARM_START_HH
#define PM_WCT_MZN_WARM_START_HH

#include "side_search.hh"

namespace PmWct::Fzn {

/// A variable and the value that the modeller suggests for it. The model owns both.
struct Hint {
  Gecode::FlatZinc::AST::Node *variable;
  Gecode::FlatZinc::AST::Node *value;
};

/// Returns the hints of the solve item, in order. Throws InputError if they are malformed.
std::vector<Hint> read_hints(const Model &model);

/// Returns a solution of `side`, which has not been posted, that keeps the hints as far as they fit
/// together, or null if a short search finds none. Then stores its start times and machines in the
/// constraints of `main`, which was read from the same text.
std::unique_ptr<Model> follow_hints(const std::vector<Hint> &hints, SideSearch &side, Model &main);

} // namespace PmWct::Fzn

#endif
