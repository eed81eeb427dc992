// Asks the core for the weights, and puts the jobs in Smith's order under them.
#include "start_domains/precedences.hh"

namespace PmWct::Start {
namespace {

constexpr std::uint64_t TRANSFER_WORK = 200'000'000;

std::vector<pm_wct_precedence> between_busy_jobs(const Jobs &jobs, const Options &options) {
  const std::vector<int> place = jobs.places();
  std::vector<pm_wct_precedence> found;
  for (const auto [before, after, lag] : options.known_precedences) {
    if (jobs.p[place[before]] > 0 && jobs.p[place[after]] > 0) {
      found.push_back({static_cast<std::uint32_t>(place[before]),
                       static_cast<std::uint32_t>(place[after]), lag});
    }
  }
  return found;
}

Schedule reweighed(Gecode::Home home, const Schedule &schedule, const pm_wct_transfer &transfer) {
  const Jobs &given = *schedule.jobs;
  std::vector<std::uint32_t> order(given.busy);
  const pm_wct_instance instance{order.size(), given.m, given.p.data(), transfer.w};
  check_status(NAME, pm_wct_smith_order(&instance, order.data()));
  const auto jobs = std::make_shared<Jobs>(given);
  jobs->reweighed = true;
  jobs->scale = transfer.scale;
  jobs->offset = transfer.offset;
  Schedule made{jobs, Views(home, schedule.machine), Views(home, schedule.start), schedule.cost};
  for (int j = 0; j < given.busy; j++) {
    const auto from = static_cast<int>(order[j]);
    jobs->p[j] = given.p[from];
    jobs->w[j] = transfer.w[from];
    jobs->index[j] = given.index[from];
    made.start[j] = schedule.start[from];
    if (made.machine.size() > 0) {
      made.machine[j] = schedule.machine[from];
    }
  }
  return made;
}

} // namespace

void check_precedences(const Schedule &schedule, const Options &options) {
  for (const Precedence &rule : options.known_precedences) {
    for (const int job : {rule.before, rule.after}) {
      if (job < 0 || job >= schedule.start.size()) {
        refuse<Gecode::Int::OutOfLimits>(NAME, "a precedence names job " + std::to_string(job) +
                                                   ", which does not exist");
      }
    }
  }
}

std::optional<Schedule> transfer_weights(Gecode::Home home, const Schedule &schedule,
                                         const Options &options) {
  const std::vector<pm_wct_precedence> precedences = between_busy_jobs(*schedule.jobs, options);
  if (precedences.empty()) {
    return std::nullopt;
  }
  const Timeline timeline(schedule);
  const pm_wct_timeline core = timeline.up_to(schedule.cost.max());
  const pm_wct_options limits = core_options(options.monitor.get(), TRANSFER_WORK);
  std::vector<std::int64_t> w(schedule.jobs->busy);
  pm_wct_transfer transfer{w.data(), 1, 0, false};
  check_status(NAME, pm_wct_timeline_transfer(&core, precedences.data(), precedences.size(),
                                              &limits, &transfer));
  if (!transfer.helps) {
    return std::nullopt;
  }
  return reweighed(home, schedule, transfer);
}

} // namespace PmWct::Start
