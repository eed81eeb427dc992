// If a pool's tasks are new jobs that each take one of its machines, and some precedence ties them
// to known jobs, it is a stage. If some belong to known jobs, it is a resource.
#include "reader/links.hh"

#include "machines.hh"
#include "reader/pools.hh"
#include "reader/precedences.hh"
#include "shop/durations.hh"

namespace PmWct::Fzn::Reader {
namespace {

using Gecode::IntVar;

/// Stages in a row that are found from the constraint.
constexpr std::size_t MOST_STAGES = 8;
/// Among more pools, none is taken for a stage.
constexpr std::size_t MOST_STAGED_POOLS = 16;

class Linker {
public:
  Linker(const Study &read, Links &found, Rules &told, int machines)
      : study(read), links(found), rules(told), banks{{0, machines}} {
    for (const Relation &relation : study.relations) {
      const std::vector<Entry> &entries = relation.form.entries;
      const bool is_fact = relation.condition.entries.empty() && relation.condition.constant == 1;
      if (is_fact && relation.kind == Linear::EQUAL && entries.size() == 2 &&
          entries[0].weight == -entries[1].weight && std::abs(entries[0].weight) == 1) {
        for (const std::size_t i : {0, 1}) {
          shifts.emplace(study.columns.variable(entries[i].column),
                         Shift{study.columns.variable(entries[1 - i].column),
                               -Wide{relation.form.constant} * entries[i].weight});
        }
      }
    }
  }

  /// Returns whether it has become a stage.
  bool add_stage(const Pool &pool) {
    std::vector<int> variables = links.variable;
    std::set<int> seen;
    Gecode::IntArgs p;
    Gecode::IntVarArgs start;
    for (const Pool::Use &use : pool.uses) {
      variables.push_back(use.start.assigned() ? -1 : study.record.find(use.start));
      if (use.demand != 1 || use.start.min() < 0 || task_of(use) ||
          (variables.back() >= 0 && !seen.insert(variables.back()).second)) {
        return false;
      }
      p << use.length;
      start << use.start;
    }
    const auto known = static_cast<int>(links.start.size());
    const auto ties = [&](const Precedence &rule) {
      return (rule.before < known) != (rule.after < known);
    };
    std::vector<bool> unread = study.unread;
    const std::vector<Precedence> found = find_precedences(study.record, variables, unread);
    if (pool.capacity < 1 || std::none_of(found.begin(), found.end(), ties)) {
      return false;
    }
    banks[rules.assume_stage(p, pool.capacity, start)] = pool.capacity;
    for (const Pool::Use &use : pool.uses) {
      links.add_job(study.record, use.start, use.length);
    }
    note_read(pool, known);
    return true;
  }

  /// A task at a fixed time gets a job of its own, which takes no time.
  void add_resource(const Pool &pool) {
    std::vector<Task> tasks;
    std::vector<Pool::Use> loose;
    for (const Pool::Use &use : pool.uses) {
      const std::optional<Task> task = task_of(use);
      task ? tasks.push_back(*task) : loose.push_back(use);
    }
    if (tasks.empty()) {
      return;
    }
    if (is_implied(tasks, pool.capacity) && are_jobs(loose, tasks[0].job, pool.capacity)) {
      note_read(pool, -1);
      return;
    }
    bool is_whole = true;
    for (const Pool::Use &use : loose) {
      is_whole = is_whole && use.start.assigned() && use.start.min() >= 0;
      if (use.start.assigned() && use.start.min() >= 0) {
        tasks.push_back({links.add_job(study.record, use.start, 0), 0, use.length, use.demand});
        fixed_starts << use.start;
      }
    }
    resources.emplace_back(std::move(tasks), pool.capacity);
    if (is_whole) {
      note_read(pool, -1);
    }
  }

  void finish() {
    if (fixed_starts.size() > 0) {
      rules.assume_stage(Gecode::IntArgs::create(fixed_starts.size(), 0, 0), 1, fixed_starts);
    }
    for (auto &[tasks, capacity] : resources) {
      rules.assume_resource(std::move(tasks), capacity);
    }
  }

private:
  /// A variable is another plus an offset.
  struct Shift {
    int other;
    Wide offset;
  };

  [[nodiscard]] std::optional<Task> task_of(const Pool::Use &use) const {
    const int variable = study.record.find(use.start);
    if (const auto job = links.job_of.find(variable); job != links.job_of.end()) {
      return Task{job->second, 0, use.length, use.demand};
    }
    for (auto [shift, end] = shifts.equal_range(variable); shift != end; ++shift) {
      const auto job = links.job_of.find(shift->second.other);
      if (job != links.job_of.end() && magnitude(shift->second.offset) < LIMIT) {
        return Task{job->second, static_cast<int>(shift->second.offset), use.length, use.demand};
      }
    }
    return std::nullopt;
  }

  /// Whether the tasks are parts of different jobs on too few machines to overdraw it.
  [[nodiscard]] bool is_implied(const std::vector<Task> &tasks, int capacity) const {
    const auto bank = std::prev(banks.upper_bound(tasks[0].job));
    std::set<int> jobs;
    return std::all_of(tasks.begin(), tasks.end(), [&](const Task &task) {
      return std::prev(banks.upper_bound(task.job)) == bank && jobs.insert(task.job).second &&
             task.offset >= 0 && Wide{task.offset} + task.length <= links.p[task.job] &&
             Wide{task.demand} * bank->second <= capacity;
    });
  }

  /// Whether these uses are, one for one, jobs with fixed starts on the same machines as `other`.
  [[nodiscard]] bool are_jobs(const std::vector<Pool::Use> &uses, int other, int capacity) const {
    const auto next = banks.upper_bound(other);
    std::multiset<std::pair<int, int>> fixed;
    for (int job = std::prev(next)->first;
         !uses.empty() &&
         job < (next == banks.end() ? static_cast<int>(links.p.size()) : next->first);
         job++) {
      if (links.start[job].assigned() && !links.may_be_absent[job]) {
        fixed.emplace(links.start[job].val(), links.p[job]);
      }
    }
    return std::all_of(uses.begin(), uses.end(), [&](const Pool::Use &use) {
      const auto job =
          use.start.assigned() ? fixed.find({use.start.val(), use.length}) : fixed.end();
      return job != fixed.end() &&
             (fixed.erase(job), Wide{use.demand} * std::prev(next)->second <= capacity);
    });
  }

  void note_read(const Pool &pool, int first_job) {
    if (pool.constraint != nullptr && first_job >= 0) {
      pool.constraint->is_read = true;
      links.stages.emplace_back(pool.constraint, first_job);
    } else if (pool.constraint == nullptr && pool.is_exact) {
      links.calls.push_back(pool.call);
    }
  }

  const Study &study;
  Links &links;
  Rules &rules;
  /// The machines of the jobs from each number on.
  std::map<int, int> banks;
  std::multimap<int, Shift> shifts;
  Gecode::IntVarArgs fixed_starts;
  std::vector<std::pair<std::vector<Task>, int>> resources;
};

} // namespace

int Links::add_job(const Record &record, const IntVar &own, int time, bool optional) {
  const int job = static_cast<int>(start.size());
  const int number = own.assigned() ? -1 : record.find(own);
  start.push_back(own);
  variable.push_back(number >= 0 && job_of.emplace(number, job).second ? number : -1);
  p.push_back(time);
  may_be_absent.push_back(optional);
  if (number >= 0) {
    reserved[number] = true;
  }
  return job;
}

Links find_links(Model &model, const Study &study, const Constraint &constraint, Rules &rules) {
  Links links;
  links.absent = constraint.absent;
  links.reserved.resize(study.meanings.size());
  const Durations durations("pm_wct", constraint.shop());
  for (int j = 0; j < constraint.start.size(); j++) {
    const bool is_named = constraint.machine.size() > 0;
    links.add_job(study.record, constraint.start[j],
                  is_named ? static_cast<int>(durations.range(j, constraint.machine[j]).first)
                           : constraint.p[j],
                  is_named && durations.may_be_absent(constraint.machine[j]));
  }
  std::vector<Pool> pools =
      links.start.empty() ? std::vector<Pool>() : find_pools(model, constraint, links.job_of);
  if (!pools.empty()) {
    const std::int64_t machines =
        constraint.form == Form::CUMULATIVE ? constraint.m : Machines(constraint.machine).count();
    Linker linker(study, links, rules, static_cast<int>(std::min<std::int64_t>(machines, LIMIT)));
    for (std::size_t round = 0, before = 0;
         round < MOST_STAGES && before != pools.size() && pools.size() <= MOST_STAGED_POOLS;
         round++) {
      before = pools.size();
      pools.erase(std::remove_if(pools.begin(), pools.end(),
                                 [&](const Pool &pool) { return linker.add_stage(pool); }),
                  pools.end());
    }
    for (const Pool &pool : pools) {
      linker.add_resource(pool);
    }
    linker.finish();
  }
  for (const Constraint &any : model.constraints) {
    if (const int cost = study.record.find(any.cost); cost >= 0) {
      links.reserved[cost] = true;
    }
  }
  return links;
}

void take_precedences(Study &study, const Links &links, const std::vector<Affine> &duration,
                      Rules &rules) {
  const auto job_at = [&](const Entry &entry, std::int64_t weight) {
    const auto job = links.job_of.find(study.columns.variable(entry.column));
    return job != links.job_of.end() && entry.weight == weight ? job->second : -1;
  };
  const auto takes = [&](const Row &row) {
    Affine rest = row.form;
    const std::size_t size = rest.entries.size();
    if (row.is_gap || size < 2 ||
        (size > 2 && study.columns.variable(rest.entries[size - 3].column) >= 0)) {
      return false;
    }
    const int before =
        std::max(job_at(rest.entries[size - 1], 1), job_at(rest.entries[size - 2], 1));
    const int after =
        std::max(job_at(rest.entries[size - 1], -1), job_at(rest.entries[size - 2], -1));
    if (before < 0 || after < 0) {
      return false;
    }
    rest.entries.resize(size - 2);
    rest = study.columns.tidy(rest.add(-1, before < static_cast<int>(duration.size())
                                               ? duration[before]
                                               : Affine::number(links.p[before])));
    const Range lag = study.columns.range(rest);
    if (rest.overflowed || magnitude(lag.min) > LIMIT ||
        (lag.min < lag.max &&
         row.form.entries.size() > 2 + static_cast<std::size_t>(study.columns.m))) {
      return false;
    }
    rules.assume_precedence(before, after, static_cast<int>(lag.min));
    return lag.min == lag.max;
  };
  study.rows.erase(std::remove_if(study.rows.begin(), study.rows.end(), takes), study.rows.end());
}

void expand_stage_costs(const Study &study, const Links &links, Affine &objective) {
  for (const auto &[stage, first] : links.stages) {
    const int cost = study.record.find(stage->cost);
    const std::int64_t weight = cost < 0 ? 0 : objective.weight_of(study.columns.of_variable(cost));
    Affine expanded = objective;
    expanded.add(-weight, study.form_of({cost}));
    for (int j = 0; j < stage->p.size() && weight != 0; j++) {
      expanded.add(Wide{weight} * stage->w[j], study.form_of(stage->start[j]).add(stage->p[j]));
    }
    objective = expanded.overflowed ? objective : study.columns.tidy(std::move(expanded));
  }
}

} // namespace PmWct::Fzn::Reader
