// A task's end must fit Gecode's integers too, which leaves less room for its start.
#ifndef PM_WCT_MZN_WIDE_TASK_ENDS_HH
#define PM_WCT_MZN_WIDE_TASK_ENDS_HH

#include "wide/outline.hh"

namespace PmWct::Fzn {

/// Narrows Variable::room for the starts of tasks. If the solver's MiniZinc library has bounded one
/// for that reason, moves such bounds from Variable::declared to Variable::room.
void make_room_for_ends(Outline &outline);

} // namespace PmWct::Fzn

#endif
