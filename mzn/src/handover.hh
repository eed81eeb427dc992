// Branch and bound on several threads, for a model whose constraints have searches of their own.
#ifndef PM_WCT_MZN_HANDOVER_HH
#define PM_WCT_MZN_HANDOVER_HH

#include "model.hh"

namespace PmWct::Fzn {

/// Returns an engine whose solutions each improve on the last. The threads of `settings` go to the
/// core, through `monitor`, until Gecode's search has much to do. `model` must not be failed; it,
/// the monitor and the stop object of `settings` must outlive the engine.
std::unique_ptr<Gecode::Search::Base<Model>>
make_handover(Model &model, const Gecode::Search::Options &settings, Monitor &monitor);

/// Returns how many threads Gecode would start.
inline int count_threads(const Gecode::Search::Options &settings) {
  return static_cast<int>(std::min<double>(settings.expand().threads, PM_WCT_MAX_THREADS));
}

} // namespace PmWct::Fzn

#endif
