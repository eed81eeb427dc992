// Builds a whole schedule from the domains alone, for models too large to propagate after each job.
#ifndef PM_WCT_START_LIST_SCHEDULE_HH
#define PM_WCT_START_LIST_SCHEDULE_HH

#include "start_domains/schedule.hh"

namespace PmWct::Start {

/// With more undecided jobs than this, the search tries a list schedule before it takes them
/// singly.
constexpr int MANY_JOBS = 256;

/// Keeps the fixed starts, and appends the other jobs, by rising `priority`, each to the machine on
/// which it can start first. A job waits for those before it in `precedences`. Returns values for
/// Schedule::decisions, or none if a job finds no place. Only propagation can tell whether they
/// satisfy the model.
std::vector<int> list_schedule(const Schedule &schedule, const std::vector<std::int64_t> &priority,
                               const std::vector<Precedence> &precedences);

} // namespace PmWct::Start

#endif
