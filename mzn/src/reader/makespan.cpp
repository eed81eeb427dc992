// Jobs on one machine do not overlap, so the last of them ends no earlier than their total time.
#include "reader/timing.hh"

#include <map>

namespace PmWct::Fzn::Reader {
namespace {

/// For each job whose end is known to be that far below a variable: by how much.
using Leads = std::map<int, Wide>;

std::map<std::int64_t, Leads> find_leads(const Study &study, const Timing &timing,
                                         const Affine &objective) {
  std::unordered_map<std::int64_t, int> job_of;
  for (int j = 0; j < static_cast<int>(timing.start.size()); j++) {
    const std::vector<Entry> &entries = timing.start[j].entries;
    if (entries.size() == 1 && entries[0].weight == 1 && !timing.duration[j].overflowed &&
        study.columns.range(timing.duration[j]).max > 0) {
      job_of.emplace(entries[0].column, j);
    }
  }
  std::map<std::int64_t, Leads> leads;
  for (const Row &row : study.rows) {
    const std::vector<Entry> &entries = row.form.entries;
    const std::size_t size = entries.size();
    const bool is_pair =
        size == 2 || (size > 2 && study.columns.variable(entries[size - 3].column) < 0);
    for (std::size_t i = 0; !row.is_gap && is_pair && i < 2; i++) {
      const Entry &start = entries[size - 1 - i];
      const Entry &last = entries[size - 2 + i];
      const auto job = job_of.find(start.column);
      if (job != job_of.end() && start.weight == 1 && last.weight == -1 &&
          study.columns.variable(last.column) >= 0 && objective.weight_of(last.column) > 0) {
        Affine lead = Affine(row.form)
                          .add(-1, timing.start[job->second])
                          .add(-1, timing.duration[job->second]);
        lead = study.columns.tidy(lead.add(1, Affine::of(last.column)));
        if (!lead.overflowed && lead.entries.empty()) {
          leads[last.column][job->second] = lead.constant;
        }
      }
    }
  }
  return leads;
}

} // namespace

void add_load_rows(Study &study, const Timing &timing, const Affine &objective) {
  for (auto &[last, leads] : find_leads(study, timing, objective)) {
    if (2 * leads.size() < timing.start.size() || !timing.all_run) {
      continue;
    }
    Wide tail = leads.begin()->second;
    for (const auto &[job, lead] : leads) {
      tail = std::min(tail, lead);
    }
    const Wide least = study.columns.bounds[study.columns.variable(last)].min;
    std::map<Wide, Affine> loads;
    for (int j = 0; j < static_cast<int>(timing.machine.size()); j++) {
      const Wide latest_end =
          study.columns.range(timing.start[j]).max + study.columns.range(timing.duration[j]).max;
      const bool is_known = !timing.start[j].overflowed && !timing.duration[j].overflowed &&
                            !timing.machine[j].overflowed;
      if (is_known && (leads.count(j) > 0 || latest_end + tail <= least)) {
        for (const Case &one : study.columns.cases(timing.machine[j])) {
          one.add_to(loads[one.value], timing.times.on(j, static_cast<int>(one.value)));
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
