// Jobs on one machine do not overlap, so the last of them ends no earlier than their total time.
#include "reader/objective.hh"

#include <map>

namespace PmWct::Fzn::Reader {
namespace {

/// For each job whose start is known to be that far below a variable: by how much.
using Leads = std::map<int, Wide>;

std::map<std::int64_t, Leads> find_leads(const Study &study, const Timing &timing,
                                         const Affine &objective) {
  std::unordered_map<std::int64_t, int> job_of;
  for (int j = 0; j < static_cast<int>(timing.start.size()); j++) {
    const std::vector<Entry> &entries = timing.start[j].entries;
    if (entries.size() == 1 && entries[0].weight == 1 && timing.p[j] > 0) {
      job_of.emplace(entries[0].column, j);
    }
  }
  std::map<std::int64_t, Leads> leads;
  for (const Row &row : study.rows) {
    for (std::size_t i = 0; !row.is_gap && row.form.entries.size() == 2 && i < 2; i++) {
      const Entry &start = row.form.entries[i];
      const Entry &last = row.form.entries[1 - i];
      const auto job = job_of.find(start.column);
      if (job != job_of.end() && start.weight == 1 && last.weight == -1 &&
          study.columns.variable(last.column) >= 0 && objective.weight_of(last.column) > 0) {
        leads[last.column][job->second] =
            Wide{row.form.constant} - timing.start[job->second].constant;
      }
    }
  }
  return leads;
}

} // namespace

void add_load_rows(Study &study, const Timing &timing, const Affine &objective) {
  for (auto &[last, leads] : find_leads(study, timing, objective)) {
    if (2 * leads.size() < timing.p.size()) {
      continue;
    }
    Wide tail = leads.begin()->second - timing.p[leads.begin()->first];
    for (const auto &[job, lead] : leads) {
      tail = std::min(tail, lead - timing.p[job]);
    }
    const Wide least = study.columns.bounds[study.columns.variable(last)].min;
    std::map<Wide, Affine> loads;
    for (int j = 0; j < static_cast<int>(timing.machine.size()); j++) {
      const Wide latest_end = study.columns.range(timing.start[j]).max + timing.p[j];
      if (leads.count(j) > 0 || latest_end + tail <= least) {
        for (const Case &one : study.columns.cases(timing.machine[j])) {
          one.add_to(loads[one.value], timing.p[j]);
        }
      }
    }
    // A machine without any of these jobs only needs the variable to be at least `tail`, which one
    // job's end shows.
    for (auto &[machine, load] : loads) {
      if (study.afford(load.entries.size())) {
        study.rows.push_back({study.columns.tidy(load.add(tail).add(-1, Affine::of(last)))});
      }
    }
  }
}

} // namespace PmWct::Fzn::Reader
