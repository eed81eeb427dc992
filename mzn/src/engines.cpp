// This is compiled on its own, or the analyser would take the engine that RBS keeps for a leak.
#include "engines.hh"

namespace PmWct::Fzn {

Gecode::Search::Engine *new_engine(Gecode::Space *root, const Gecode::Search::Options &options,
                                   bool best) {
  Gecode::Search::Engine *engine =
      best ? Gecode::Search::babengine(root, options) : Gecode::Search::dfsengine(root, options);
  return options.expand().threads > 1 ? new Persistent(engine) : engine;
}

} // namespace PmWct::Fzn
