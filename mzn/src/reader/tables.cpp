// A variable that each of a job's machines fixes is a function of that job's machine.
#include "reader/probe.hh"
#include "watchdog.hh"

namespace PmWct::Fzn::Reader {
namespace {

/// Probing may take this many steps for each entry that reading has room for.
constexpr std::uint64_t STEPS_PER_ENTRY = 32;

/// The values of a variable on the first few of a job's possible machines.
struct Table {
  Affine form;
  std::size_t machines = 0;
};

void tabulate_job(Study &study, Probe &probe, int job, std::vector<Table> &tables) {
  const int variable = study.machine_variables[job];
  std::vector<int> possible;
  std::vector<int> candidates;
  for (const int machine : study.columns.domains[job]) {
    const int value = study.machine_values[machine];
    if (!probe.assume(variable, value)) {
      rel(study.home, study.record.variables[variable].integer, Gecode::IRT_NQ, value);
      continue;
    }
    if (possible.empty()) {
      candidates = probe.fixed();
      for (const int candidate : candidates) {
        tables[candidate] = {};
      }
    }
    for (const int fixed : probe.fixed()) {
      tables[fixed].form.add_entry(study.columns.placement(job, machine), probe.value(fixed));
      tables[fixed].machines++;
    }
    possible.push_back(machine);
  }
  study.columns.domains[job] = possible;
  for (const int candidate : candidates) {
    if (tables[candidate].machines == possible.size() && !study.meanings[candidate]) {
      study.meanings[candidate] = study.columns.tidy(std::move(tables[candidate].form));
    }
  }
}

Affine identity(const Study &study, int job) {
  Affine form;
  for (const int machine : study.columns.domains[job]) {
    form.add_entry(study.columns.placement(job, machine), study.machine_values[machine]);
  }
  return study.columns.tidy(std::move(form));
}

} // namespace

void tabulate(Study &study, const std::vector<int> &other_calls) {
  std::optional<Probe> probe;
  std::vector<Table> tables(study.meanings.size());
  for (int job = 0; job < static_cast<int>(study.machine_variables.size()); job++) {
    const int variable = study.machine_variables[job];
    if (variable < 0 || study.home.failed()) {
      continue;
    }
    if (!probe) {
      probe.emplace(study, other_calls);
    }
    if (probe->work() < STEPS_PER_ENTRY * study.room && !Watchdog::stopping()) {
      tabulate_job(study, *probe, job, tables);
    } else {
      study.meanings[variable] = identity(study, job);
    }
  }
}

} // namespace PmWct::Fzn::Reader
