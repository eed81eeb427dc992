// The constraint pm_wct_shifts: each job runs within one shift.
#ifndef PM_WCT_MZN_SHIFTS_HH
#define PM_WCT_MZN_SHIFTS_HH

#include <gecode/int.hh>

namespace PmWct::Fzn {

/// Narrows each start to the times with opens[k] <= start and start + p <= closes[k] for some k.
/// `p` and `start` have one length, and so have `opens` and `closes`.
void post_shifts(Gecode::Home home, const Gecode::IntArgs &p, const Gecode::IntVarArgs &start,
                 const Gecode::IntArgs &opens, const Gecode::IntArgs &closes);

} // namespace PmWct::Fzn

#endif
