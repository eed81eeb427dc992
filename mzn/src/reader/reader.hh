// Reads a model's other constraints and its objective for the bounds of its pm_wct constraints.
// docs/filtering.md describes the steps.
#ifndef PM_WCT_MZN_READER_READER_HH
#define PM_WCT_MZN_READER_READER_HH

#include "model.hh"
#include "report.hh"

#include <pm_wct/rules.hh>

namespace PmWct::Fzn::Reader {

/// Completes the record of a model that has just been read, with what Gecode does not hold. Adds
/// the constraint whose cost a pm_wct_start implies, if the model optimises and lacks one.
void complete_record(Model &model, const Sums &sums);

/// Whether the constraint's cost seems to be a part of the objective.
bool is_in_objective(const Model &model, const Constraint &constraint);

/// Tells `rules` and `options` what the propagated model says about one of its constraints, and
/// updates Record::unread and Model::cost_link. It may post what is implied, and so fail the model.
void read_rules(Model &model, Constraint &constraint, Rules &rules, Options &options);

/// Counts the constraints, other than pm_wct's own, that the bounds read and do not read, and
/// names the kinds of the latter. Takes the outline of a model whose constraints have been posted.
void report_census(const Model &model, const Outline &outline, Report &report);

} // namespace PmWct::Fzn::Reader

#endif
