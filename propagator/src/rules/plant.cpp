// A stage's jobs get a machine value of their own, beyond those of the constraint.
#include "rules/plant.hh"

#include <pm_wct/rules.h>

namespace PmWct::Ruled {

Plant::Plant(Gecode::Home home, const Statement &statement, Arguments &given)
    : values(given.machine), w(given.durations.w) {
  const int own_jobs = given.machine.size();
  for (int j = 0; j < own_jobs; j++) {
    p.push_back(given.durations.range(j, given.machine[j]).first);
  }
  std::map<int, int> stage_sizes;
  int value = 0;
  for (const Statement::Stage &stage : statement.stages) {
    while (values.contains(value) || !given.durations.runs(value) || stage_sizes.count(value) > 0) {
      value++;
    }
    stage_sizes[value] = std::min(stage.m, static_cast<int>(stage.p.size()));
    p.insert(p.end(), stage.p.begin(), stage.p.end());
    const Gecode::IntVar own(home, value, value);
    while (given.machine.size() < static_cast<int>(p.size())) {
      given.start << statement.start[given.machine.size()];
      given.machine << own;
    }
  }
  has_stages = p.size() > w.size();
  w.resize(p.size());
  values = Machines(given.machine);
  number_machines(given, stage_sizes);
  for (std::size_t j = 0; j < jobs() && fits() && given.durations.is_table(); j++) {
    for (const int machine : value_of) {
      const int job = static_cast<int>(j);
      const bool is_own = job < own_jobs && given.machine[job].in(machine);
      table.push_back(is_own ? given.durations.on(job, machine) : p[j]);
    }
  }
}

void Plant::number_machines(const Arguments &given, const std::map<int, int> &stage_sizes) {
  if (values.count() > PM_WCT_MAX_RULED_MACHINES) {
    return;
  }
  first.resize(static_cast<std::size_t>(values.count()));
  for (const bool running : {true, false}) {
    for (std::uint32_t index = 0; index < first.size(); index++) {
      const int value = values.value(index);
      const auto stage = stage_sizes.find(value);
      const int copies = stage != stage_sizes.end()
                             ? stage->second
                             : std::min(given.copies, given.durations.jobs());
      if (given.durations.runs(value) == running) {
        first[index].first = value_of.size();
        value_of.insert(value_of.end(), running ? copies : 1, value);
        first[index].second = value_of.size();
        has_absence = !running;
      }
    }
  }
  if (value_of.size() > PM_WCT_MAX_RULED_MACHINES) {
    first.clear();
  }
}

} // namespace PmWct::Ruled
