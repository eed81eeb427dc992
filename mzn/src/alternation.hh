// The default engine for the forms without start times. It alternates between complete searches of
// growing length and searches near the best solution; see docs/filtering.md.
#ifndef PM_WCT_MZN_ALTERNATION_HH
#define PM_WCT_MZN_ALTERNATION_HH

#include "model.hh"

namespace PmWct::Fzn {

/// Returns an engine whose solutions each improve on the last. `model` must not be failed; it, the
/// monitor of its constraints and the stop object of `settings` must outlive the engine. The
/// first neighbourhoods lie around `known`, a solution of the same model, unless that is null.
std::unique_ptr<Gecode::Search::Base<Model>>
make_alternation(Model &model, const Model *known, const Gecode::Search::Options &settings,
                 Monitor &monitor, unsigned int seed);

} // namespace PmWct::Fzn

#endif
