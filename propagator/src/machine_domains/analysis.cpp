// Carries domains to the core and prunings back.
#include "machine_domains/assignment.hh"

#include <cstring>

namespace PmWct::Assignment {
namespace {

/// One thread's memory for queries. It only grows.
struct Scratch {
  std::unique_ptr<pm_wct_workspace, decltype(&pm_wct_workspace_free)> workspace{
      nullptr, pm_wct_workspace_free};
  std::vector<std::uint32_t> machine;
  std::vector<std::uint8_t> allowed;

  void fit(const pm_wct_assignment_shape &shape) {
    if (workspace == nullptr) {
      workspace.reset(pm_wct_workspace_new());
    }
    if (workspace == nullptr) {
      throw Gecode::MemoryExhausted();
    }
    machine.resize(std::max(machine.size(), shape.n + 1));
    allowed.resize(std::max(allowed.size(), shape.n * shape.columns + 1));
  }
};

thread_local Scratch scratch;

pm_wct_level core_level(Gecode::IntPropLevel level) {
  switch (Gecode::vbd(level)) {
  case Gecode::IPL_VAL:
    return PM_WCT_LEVEL_INSERTION;
  case Gecode::IPL_BND:
    return PM_WCT_LEVEL_PRICED;
  case Gecode::IPL_DOM:
    return PM_WCT_LEVEL_EXACT;
  default:
    return PM_WCT_LEVEL_ADAPTIVE;
  }
}

void read_domains(const Problem &problem, const Views &machine) {
  const std::size_t columns = problem.shape.columns;
  for (int j = 0; j < machine.size(); j++) {
    if (machine[j].assigned()) {
      scratch.machine[j] = problem.machines.index(machine[j].val());
      continue;
    }
    scratch.machine[j] = PM_WCT_UNDECIDED;
    std::uint8_t *row = &scratch.allowed[j * columns];
    std::fill_n(row, columns, 0);
    for (Gecode::Int::ViewRanges<IntView> range(machine[j]); columns > 0 && range(); ++range) {
      std::fill_n(row + problem.machines.index(range.min()), range.width(), 1);
    }
  }
}

/// Returns nothing if there are no limits, or far too many machines for the core to use them.
std::vector<pm_wct_machine_limit> limits_by_index(const Machines &machines,
                                                  const Options &options) {
  if (options.known_limits.empty() || machines.count() == 0 || machines.count() > 1 << 16) {
    return {};
  }
  std::vector<pm_wct_machine_limit> limits(machines.count(), {INT64_MAX, INT64_MAX});
  for (const MachineLimit &known : options.known_limits) {
    if (machines.contains(known.machine)) {
      pm_wct_machine_limit &limit = limits[machines.index(known.machine)];
      limit = {std::min(limit.load, known.load), std::min(limit.jobs, known.jobs)};
    }
  }
  return limits;
}

} // namespace

Problem::Problem(const char *name, JobArguments arguments, const Gecode::IntVarArgs &machine,
                 std::int64_t cost_origin, Options settings)
    : jobs(std::move(arguments)), machines(machine), origin(cost_origin),
      options(std::move(settings)), prepared(nullptr, pm_wct_assignment_free) {
  const pm_wct_instance instance = jobs.on(std::max<std::int64_t>(1, machines.count()));
  pm_wct_assignment *made = nullptr;
  const std::vector<pm_wct_machine_limit> limits = limits_by_index(machines, options);
  check_status(name,
               pm_wct_assignment_new(&instance, limits.empty() ? nullptr : limits.data(), &made));
  prepared.reset(made);
  shape = pm_wct_assignment_shape_of(made);
}

Analysis::Analysis(Gecode::Home home, std::shared_ptr<const Problem> shared,
                   const Gecode::IntVarArgs &all_machines, IntView cost_view)
    : LocalObject(home), problem(std::move(shared)),
      machine(home, static_cast<int>(problem->shape.n)), cost(cost_view),
      memo(static_cast<Gecode::Space &>(home).alloc<char>(problem->shape.memo_bytes)) {
  for (int j = 0; j < machine.size(); j++) {
    machine[j] = all_machines[static_cast<int>(problem->shape.order[j])];
  }
  std::memset(memo, 0, problem->shape.memo_bytes);
  home.notice(*this, Gecode::AP_DISPOSE);
}

Analysis::Analysis(Gecode::Space &home, Analysis &other)
    : LocalObject(home, other), problem(other.problem), guide_cost(other.guide_cost),
      memo(static_cast<char *>(home.ralloc(problem->shape.memo_bytes))),
      guide_offset(other.guide_offset) {
  machine.update(home, other.machine);
  cost.update(home, other.cost);
  std::memcpy(memo, other.memo, problem->shape.memo_bytes);
}

Gecode::Actor *Analysis::copy(Gecode::Space &home) {
  return new (home) Analysis(home, *this);
}

std::size_t Analysis::dispose(Gecode::Space &home) {
  home.ignore(*this, Gecode::AP_DISPOSE);
  problem.~shared_ptr();
  return sizeof(*this);
}

pm_wct_answer Analysis::query(std::int64_t cost_max) {
  scratch.fit(problem->shape);
  read_domains(*problem, machine);
  Monitor *monitor = problem->options.monitor.get();
  pm_wct_query question{};
  question.machine = scratch.machine.data();
  question.allowed = scratch.allowed.data();
  question.cost_min = problem->origin + cost.min();
  question.cost_max = cost_max;
  question.memo = memo;
  question.level = problem->yields ? PM_WCT_LEVEL_INSERTION : core_level(problem->options.level);
  question.state_budget = problem->options.state_budget;
  if (monitor != nullptr && monitor->stop) {
    question.stop = [](void *context) { return static_cast<Monitor *>(context)->stop(); };
    question.context = monitor;
  }
  pm_wct_workspace_set_threads(scratch.workspace.get(), monitor ? monitor->threads.load() : 1);
  pm_wct_answer answer{};
  check_status("PmWct::pm_wct",
               pm_wct_assignment_filter(problem->prepared.get(), scratch.workspace.get(), &question,
                                        &answer));
  if (monitor != nullptr) {
    monitor->states += answer.states;
    monitor->work += answer.work;
  }
  guide_offset = answer.feasible ? reinterpret_cast<const char *>(answer.guide) - memo : 0;
  guide_cost = answer.guide_cost - problem->origin;
  return answer;
}

Gecode::ExecStatus Analysis::prune(Gecode::Space &home, bool &changed) {
  const std::size_t columns = problem->shape.columns;
  for (int j = 0; j < machine.size(); j++) {
    for (std::uint32_t l = 0; scratch.machine[j] == PM_WCT_UNDECIDED && l < columns; l++) {
      if (scratch.allowed[j * columns + l] == 0) {
        const Gecode::ModEvent event = machine[j].nq(home, problem->machines.value(l));
        GECODE_ME_CHECK(event);
        changed = changed || Gecode::me_modified(event);
      }
    }
  }
  return Gecode::ES_OK;
}

std::optional<int> Analysis::guided(int job) const {
  if (guide_offset == 0) {
    return std::nullopt;
  }
  const auto *guide = reinterpret_cast<const std::uint32_t *>(memo + guide_offset);
  const int value = problem->machines.value(guide[job]);
  return machine[job].in(value) ? std::optional(value) : std::nullopt;
}

} // namespace PmWct::Assignment
