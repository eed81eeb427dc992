// Writes a job's duration as a form in its placements.
#include "reader/timing.hh"

namespace PmWct::Fzn::Reader {
namespace {

using Gecode::IntVar;

/// For a job that is absent, it may be anything.
Affine duration_of(const Study &study, const Timing &timing, const Constraint &constraint,
                   int job) {
  if (constraint.machines.size() == 0) {
    return Affine::number(constraint.p[job]);
  }
  const auto [least, most] = timing.times.range(job, constraint.machine[job]);
  Affine form = Affine::number(least);
  const std::vector<Case> cases = study.columns.cases(timing.machine[job]);
  for (const Case &one : cases) {
    const int value = static_cast<int>(one.value);
    if (constraint.machine[job].in(value) && timing.times.runs(value)) {
      one.add_to(form, timing.times.on(job, value) - least);
    }
  }
  form.overflowed =
      form.overflowed || (least < most && (cases.empty() || timing.machine[job].overflowed));
  return study.columns.tidy(std::move(form));
}

Timing timing_of(const Study &study, const Constraint &constraint,
                 const Gecode::IntVarArgs &start) {
  Timing timing{Durations("pm_wct", constraint.shop())};
  for (const IntVar &machine : constraint.machine) {
    timing.machine.push_back(study.form_of(machine));
    timing.all_run = timing.all_run && !timing.times.may_be_absent(machine);
  }
  Affine identity = study.form_of(constraint.cost).times(-1);
  if (constraint.form == Form::EXCESS) {
    identity.add(-pm_wct_base(constraint.p, constraint.w, constraint.m));
  }
  for (int j = 0; j < start.size(); j++) {
    timing.start.push_back(study.form_of(start[j]));
    timing.duration.push_back(duration_of(study, timing, constraint, j));
    if (constraint.w[j] > 0) {
      identity.add(constraint.w[j], timing.start.back())
          .add(constraint.w[j], timing.duration.back());
    }
  }
  identity.overflowed = identity.overflowed || !timing.all_run;
  timing.identity = study.columns.tidy(std::move(identity));
  if (constraint.form == Form::CUMULATIVE) {
    timing.machine.clear();
  }
  return timing;
}

} // namespace

bool has_same_jobs(const Constraint &constraint, const SmithStarts &starts) {
  const auto is_same = [](const IntVar &a, const IntVar &b) {
    return a.varimp() == b.varimp() || (a.assigned() && b.assigned() && a.val() == b.val());
  };
  const auto equal = [](const Gecode::IntArgs &a, const Gecode::IntArgs &b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end());
  };
  return !constraint.has_start_times() && equal(constraint.p, starts.p) &&
         equal(constraint.w, starts.w) && equal(constraint.machines, starts.machines) &&
         std::equal(starts.machine.begin(), starts.machine.end(), constraint.machine.begin(),
                    is_same);
}

std::vector<Timing> timings_of(const Study &study, const Constraint &constraint) {
  std::vector<Timing> timings;
  if (constraint.has_start_times()) {
    timings.push_back(timing_of(study, constraint, constraint.start));
  }
  for (const SmithStarts &starts : study.record.smith_starts) {
    if (has_same_jobs(constraint, starts)) {
      timings.push_back(timing_of(study, constraint, starts.start));
    }
  }
  return timings;
}

} // namespace PmWct::Fzn::Reader
