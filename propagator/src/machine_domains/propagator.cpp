// The propagator of the forms without start times.
#include "machine_domains/assignment.hh"

namespace PmWct::Assignment {

using Gecode::Int::PC_INT_BND;
using Gecode::Int::PC_INT_DOM;

Propagator::Propagator(Gecode::Home home, const AnalysisHandle &shared)
    : Gecode::Propagator(home), analysis(shared),
      aliased(shared->machine.same() || shared->machine.same(shared->cost)) {
  analysis->machine.subscribe(home, *this, PC_INT_DOM);
  analysis->cost.subscribe(home, *this, PC_INT_BND);
  // Variables that are wide open schedule nothing.
  IntView::schedule(home, *this, Gecode::Int::ME_INT_DOM);
  home.notice(*this, Gecode::AP_WEAKLY);
}

Propagator::Propagator(Gecode::Space &home, Propagator &other)
    : Gecode::Propagator(home, other), aliased(other.aliased) {
  analysis.update(home, other.analysis);
}

void Propagator::post(Gecode::Home home, const AnalysisHandle &analysis) {
  (void)new (home) Propagator(home, analysis);
}

std::optional<AnalysisHandle> Propagator::find(Gecode::Space &home, const AnalysisHandle &like) {
  for (Gecode::Propagators all(home, Gecode::PropagatorGroup::all); all(); ++all) {
    const auto *ours = dynamic_cast<const Propagator *>(&all.propagator());
    if (ours == nullptr) {
      continue;
    }
    const AnalysisHandle &found = ours->analysis;
    if (found->cost == like->cost && found->problem->jobs.p == like->problem->jobs.p &&
        found->problem->jobs.w == like->problem->jobs.w &&
        std::equal(found->machine.begin(), found->machine.end(), like->machine.begin())) {
      return found;
    }
  }
  return std::nullopt;
}

std::shared_ptr<std::atomic<bool>> Propagator::yields_of_last(Gecode::Space &home) {
  const Propagator *last = nullptr;
  for (Gecode::Propagators all(home, Gecode::PropagatorGroup::all); all(); ++all) {
    const auto *ours = dynamic_cast<const Propagator *>(&all.propagator());
    last = ours != nullptr && (last == nullptr || ours->id() > last->id()) ? ours : last;
  }
  if (last == nullptr) {
    return nullptr;
  }
  return {last->analysis->problem, &last->analysis->problem->yields};
}

Gecode::ExecStatus Propagator::propagate(Gecode::Space &home,
                                         const Gecode::ModEventDelta & /*delta*/) {
  const bool decided = analysis->machine.assigned();
  const pm_wct_answer answer = analysis->query();
  if (!answer.feasible) {
    return Gecode::ES_FAILED;
  }
  IntView total = analysis->cost;
  const auto min = static_cast<int>(answer.cost_min - analysis->problem->origin);
  const auto max = static_cast<int>(answer.cost_max - analysis->problem->origin);
  bool changed = aliased && (total.min() < min || total.max() > max);
  GECODE_ME_CHECK(total.gq(home, min));
  GECODE_ME_CHECK(total.lq(home, max));
  if (decided) {
    return home.ES_SUBSUMED(*this);
  }
  GECODE_ES_CHECK(analysis->prune(home, changed));
  // Exact filtering is idempotent, but only a full assignment fixes the cost. Priced filtering is
  // not, though a second round seldom repays its time.
  const bool again = (changed && aliased) || total.max() < max || analysis->machine.assigned();
  return again ? Gecode::ES_NOFIX : Gecode::ES_FIX;
}

Gecode::PropCost Propagator::cost(const Gecode::Space & /*home*/,
                                  const Gecode::ModEventDelta & /*delta*/) const {
  return Gecode::PropCost::crazy(Gecode::PropCost::HI, analysis->machine.size());
}

void Propagator::reschedule(Gecode::Space &home) {
  IntView::schedule(home, *this, Gecode::Int::ME_INT_DOM);
}

Gecode::Actor *Propagator::copy(Gecode::Space &home) {
  return new (home) Propagator(home, *this);
}

std::size_t Propagator::dispose(Gecode::Space &home) {
  home.ignore(*this, Gecode::AP_WEAKLY);
  analysis->machine.cancel(home, *this, PC_INT_DOM);
  analysis->cost.cancel(home, *this, PC_INT_BND);
  (void)Gecode::Propagator::dispose(home);
  return sizeof(*this);
}

} // namespace PmWct::Assignment
