// What ties a constraint's starts to each other and to further jobs: precedences, shared resources,
// and other stages.
#ifndef PM_WCT_MZN_READER_LINKS_HH
#define PM_WCT_MZN_READER_LINKS_HH

#include "model.hh"
#include "reader/study.hh"

#include <pm_wct/rules.hh>

#include <set>

namespace PmWct::Fzn::Reader {

/// The constraint's jobs, and then those of the stages. It is empty without start times.
struct Links {
  /// Returns the job's number.
  int add_job(const Record &record, const Gecode::IntVar &own, int time, bool optional = false);

  std::vector<Gecode::IntVar> start;
  /// Of each start; -1 if it has none, is fixed, or an earlier job has the same.
  std::vector<int> variable;
  /// On a stage's machines; for the constraint's jobs, the shortest time.
  std::vector<int> p;
  std::vector<bool> may_be_absent;
  std::optional<int> absent;
  std::unordered_map<int, int> job_of;
  /// For each variable, whether it is a start or a cost.
  std::vector<bool> reserved;
  /// The other constraints that have become stages, each with its first job.
  std::vector<std::pair<const Constraint *, int>> stages;
  /// The calls that are read as stages and resources.
  std::vector<int> calls;
};

/// Right after relate_linear_calls(). Tells `rules` of stages and resources. Other constraints that
/// become stages are marked as absorbed.
Links find_links(Model &model, const Study &study, const Constraint &constraint, Rules &rules);

/// After linearise(): tells `rules` of the rows that are precedences, and removes them. `duration`
/// has the forms of the constraint's own jobs.
void take_precedences(Study &study, const Links &links, const std::vector<Affine> &duration,
                      Rules &rules);

/// Writes the costs of the stages in `objective` out, in terms of their starts.
void expand_stage_costs(const Study &study, const Links &links, Affine &objective);

} // namespace PmWct::Fzn::Reader

#endif
