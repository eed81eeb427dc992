// A linear inequality whose numbers may exceed Gecode's integers.
#ifndef PM_WCT_MZN_WIDE_AT_MOST_HH
#define PM_WCT_MZN_WIDE_AT_MOST_HH

#include "wide/sum.hh"

#include <gecode/int.hh>

namespace PmWct::Fzn {

/// Posts that the sum of weights[i] * terms[i] is at most `most`. Each weight fits 64 bits, and
/// none is 0.
void at_most(Gecode::Home home, const std::vector<Wide> &weights, const Gecode::IntVarArgs &terms,
             Wide most);

} // namespace PmWct::Fzn

#endif
