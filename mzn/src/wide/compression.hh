// Shows that variables which only stand for points in time need no huge values.
#ifndef PM_WCT_MZN_WIDE_COMPRESSION_HH
#define PM_WCT_MZN_WIDE_COMPRESSION_HH

#include "wide/ranges.hh"

namespace PmWct::Fzn {

/// Narrows the integers whose ranges do not fit Gecode's, if it can, so that some solution is left
/// whenever there is one. `cut` is the rule that `ranges` requires.
void compress(const Outline &outline, const Rule &cut, Ranges &ranges);

} // namespace PmWct::Fzn

#endif
