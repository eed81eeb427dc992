// The post functions of the forms without start times: validate, then post.
#include "machine_domains/assignment.hh"
#include "rules/hooks.hh"

namespace PmWct {
namespace {

using namespace Gecode;
using Assignment::Analysis;
using Assignment::AnalysisHandle;
using Assignment::Problem;

JobArguments checked_jobs(const char *name, const IntArgs &p, const IntArgs &w,
                          const IntVarArgs &machine) {
  JobArguments jobs(name, p, w);
  check_size(name, p, "machine", machine.size());
  return jobs;
}

std::int64_t base_of(const char *name, const JobArguments &jobs, std::int64_t m) {
  const pm_wct_instance instance = jobs.on(m);
  std::int64_t base = 0;
  check_status(name, ::pm_wct_base(&instance, &base));
  return base;
}

AnalysisHandle analyse(Home home, const char *name, JobArguments jobs, const IntVarArgs &machine,
                       const IntVar &cost, std::int64_t origin, const Options &options) {
  auto problem = std::make_shared<const Problem>(name, std::move(jobs), machine, origin, options);
  return AnalysisHandle(new (home) Analysis(home, std::move(problem), machine, cost));
}

// Left to propagation, a cost beyond Gecode's integers would pass for a failure.
void check_cost_fits(const char *name, const AnalysisHandle &analysis, const char *complaint) {
  const Problem &problem = *analysis->problem;
  const std::int64_t most = problem.origin + Int::Limits::max;
  if (analysis->cost.max() == Int::Limits::max && problem.shape.worst_cost > most) {
    const pm_wct_answer answer = analysis->query(problem.shape.worst_cost);
    if (answer.feasible && answer.cost_min > most) {
      refuse<Int::OutOfLimits>(name, complaint);
    }
  }
}

void post_search(Home home, const char *name, JobArguments jobs, const IntVarArgs &machine,
                 const IntVar &cost, std::int64_t origin) {
  IntVarArgs costless;
  for (int j = 0; j < machine.size(); j++) {
    if (jobs.p[j] == 0 || jobs.w[j] == 0) {
      costless << machine[j];
    }
  }
  const AnalysisHandle own = analyse(home, name, std::move(jobs), machine, cost, origin, {});
  const auto posted = Assignment::Propagator::find(home, own);
  Assignment::post_brancher(home, posted.value_or(own), posted.has_value());
  Gecode::branch(home, costless, INT_VAR_NONE(), INT_VAL_MIN());
}

} // namespace

void pm_wct(Home home, const IntArgs &p, const IntArgs &w, const IntVarArgs &machine, IntVar cost,
            const Options &options) {
  const char *name = "PmWct::pm_wct";
  const char *too_large = "the cost does not fit Gecode's integers; use pm_wct_excess";
  JobArguments jobs = checked_jobs(name, p, w, machine);
  GECODE_POST;
  check_bounded(name, machine);
  if (p.size() > 0 && base_of(name, jobs, Machines(machine).count()) > Int::Limits::max) {
    refuse<Int::OutOfLimits>(name, too_large);
  }
  const AnalysisHandle analysis = analyse(home, name, std::move(jobs), machine, cost, 0, options);
  check_cost_fits(name, analysis, too_large);
  Assignment::Propagator::post(home, analysis);
}

void pm_wct_excess(Home home, const IntArgs &p, const IntArgs &w, int m, const IntVarArgs &machine,
                   IntVar excess, const Options &options) {
  const char *name = "PmWct::pm_wct_excess";
  JobArguments jobs = checked_jobs(name, p, w, machine);
  const std::int64_t base = base_of(name, jobs, m);
  GECODE_POST;
  dom(home, machine, 1, std::min(m, Int::Limits::max));
  if (home.failed()) {
    return;
  }
  const AnalysisHandle analysis =
      analyse(home, name, std::move(jobs), machine, excess, base, options);
  check_cost_fits(name, analysis, "the excess does not fit Gecode's integers; use coarser units");
  Assignment::Propagator::post(home, analysis);
}

std::int64_t pm_wct_base(const IntArgs &p, const IntArgs &w, int m) {
  const char *name = "PmWct::pm_wct_base";
  return base_of(name, JobArguments(name, p, w), m);
}

void pm_wct_break_symmetry(Home home, const IntArgs &p, const IntArgs &w,
                           const IntVarArgs &machine) {
  const char *name = "PmWct::pm_wct_break_symmetry";
  const JobArguments jobs = checked_jobs(name, p, w, machine);
  GECODE_POST;
  check_bounded(name, machine);
  const pm_wct_instance instance = jobs.on(1);
  std::vector<std::uint32_t> order(instance.n);
  check_status(name, pm_wct_smith_order(&instance, order.data()));
  // The job in place k can use only the first k + 1 machines, so n machines are all that matter.
  const Machines machines(machine);
  IntVarArgs in_order;
  IntArgs values;
  for (std::uint32_t k = 0; k < order.size(); k++) {
    in_order << machine[static_cast<int>(order[k])];
    if (k < machines.count()) {
      values << machines.value(k);
      rel(home, in_order[in_order.size() - 1], IRT_LQ, machines.value(k));
    }
  }
  if (!order.empty()) {
    rel(home, in_order, IRT_LQ, values[values.size() - 1]);
    precede(home, in_order, values);
  }
}

void branch(Home home, const IntArgs &p, const IntArgs &w, const IntVarArgs &machine, IntVar cost) {
  const char *name = "PmWct::branch";
  JobArguments jobs = checked_jobs(name, p, w, machine);
  if (!home.failed()) {
    Ruled::post_search(home, w, machine, {}, cost);
    post_search(home, name, std::move(jobs), machine, cost, 0);
  }
}

void branch_excess(Home home, const IntArgs &p, const IntArgs &w, int m, const IntVarArgs &machine,
                   IntVar excess) {
  const char *name = "PmWct::branch_excess";
  JobArguments jobs = checked_jobs(name, p, w, machine);
  const std::int64_t base = base_of(name, jobs, m);
  if (!home.failed()) {
    Ruled::post_search(home, w, machine, {}, excess);
    post_search(home, name, std::move(jobs), machine, excess, base);
  }
}

} // namespace PmWct
