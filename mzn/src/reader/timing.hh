// A constraint's jobs, with the forms of their starts and durations.
#ifndef PM_WCT_MZN_READER_TIMING_HH
#define PM_WCT_MZN_READER_TIMING_HH

#include "model.hh"
#include "reader/study.hh"
#include "shop/durations.hh"

namespace PmWct::Fzn::Reader {

/// A form that is unknown has overflowed. `machine` is empty if machines are anonymous.
struct Timing {
  Durations times;
  std::vector<Affine> start{};
  std::vector<Affine> machine{};
  /// The weighted completion times less the cost, which is 0.
  Affine identity{};
  std::vector<Affine> duration{};
  bool all_run = true;
};

/// Whether these are the starts of that constraint's jobs.
bool has_same_jobs(const Constraint &constraint, const SmithStarts &starts);

/// Returns one for each array that holds the constraint's starts; its own comes first.
std::vector<Timing> timings_of(const Study &study, const Constraint &constraint);

/// Adds that a variable of the objective is at least each machine's load, if rows put it after the
/// ends of most jobs.
void add_load_rows(Study &study, const Timing &timing, const Affine &objective);

} // namespace PmWct::Fzn::Reader

#endif
