// Finds the precedences between starts.
#ifndef PM_WCT_MZN_READER_PRECEDENCES_HH
#define PM_WCT_MZN_READER_PRECEDENCES_HH

#include "reader/record.hh"

#include <pm_wct/gecode.hh>

namespace PmWct::Fzn::Reader {

/// Takes each job's start, or -1. Marks the calls that state a precedence as read.
std::vector<Precedence> find_precedences(const Record &record, const std::vector<int> &variables,
                                         std::vector<bool> &unread);

} // namespace PmWct::Fzn::Reader

#endif
