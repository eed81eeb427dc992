// Keeps the known faults of Gecode's FlatZinc constraints away from the model.
#ifndef PM_WCT_MZN_GUARDS_GUARDS_HH
#define PM_WCT_MZN_GUARDS_GUARDS_HH

#include <gecode/flatzinc.hh>

#include <functional>
#include <vector>

namespace PmWct::Fzn {

/// Puts a guard in Gecode's registry for each fault that this version of Gecode has. Call it
/// before anything else wraps the registry's post functions. Later calls do nothing.
void install_guards();

/// Guards the search on the variables of a model that has been read.
void guard_variables(Gecode::FlatZinc::FlatZincSpace &space);

using SearchAnnotations = std::vector<Gecode::FlatZinc::AST::Node *>;

/// Posts the branchers of `annotations` in their order. Those that Gecode can take go to `native`.
void post_guarded_search(Gecode::FlatZinc::FlatZincSpace &space,
                         const SearchAnnotations &annotations,
                         const Gecode::FlatZinc::FlatZincOptions &options,
                         const std::function<void(const SearchAnnotations &)> &native);

} // namespace PmWct::Fzn

#endif
