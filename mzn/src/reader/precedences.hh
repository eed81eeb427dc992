// Finds the precedences that a model's constraints put between the jobs of a start-time form.
#ifndef PM_WCT_MZN_READER_PRECEDENCES_HH
#define PM_WCT_MZN_READER_PRECEDENCES_HH

#include "model.hh"

namespace PmWct::Fzn::Reader {

/// Every solution obeys them, though some may be missing. Clears `unread` for the calls that they
/// come from.
std::vector<Precedence> find_precedences(const Record &record, const Constraint &constraint,
                                         std::vector<bool> &unread);

} // namespace PmWct::Fzn::Reader

#endif
