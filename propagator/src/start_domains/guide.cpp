// Decides how long the exact search and the local search may hold up the branching.
#include "start_domains/guide.hh"

#include "start_domains/cost_bound.hh"

namespace PmWct::Start {
namespace {

// Work is counted in units of about a nanosecond.
constexpr std::int64_t SLICE = 20'000'000;
constexpr std::int64_t PATIENCE_PER_JOB = 10'000'000;
constexpr std::int64_t MAX_PATIENCE = 2'000'000'000;

bool fits(const Offer &offer, const Schedule &schedule) {
  const Gecode::IntVarArgs variables = schedule.decisions();
  return std::equal(variables.begin(), variables.end(), offer.values.begin(),
                    [](const Gecode::IntVar &variable, int value) { return variable.in(value); });
}

} // namespace

Guide::HeadStart Guide::make_search(const Timeline &timeline, const Schedule &schedule) {
  const pm_wct_timeline core = timeline.up_to(schedule.cost.max());
  pm_wct_search *search = nullptr;
  check_status(NAME, pm_wct_search_new(&core, &search));
  return {timeline, {search, pm_wct_search_free}};
}

// The search keeps its best schedule and its bound, and tells them again when it is next advanced.
bool Guide::send_ahead(const Schedule &schedule, const std::shared_ptr<Monitor> &lender) {
  const std::lock_guard<std::mutex> hold(lock);
  if (attempts > 0 || ahead) {
    return false;
  }
  pm_wct_search *search = ahead.emplace(make_search(Timeline(schedule), schedule)).search.get();
  errand = Errand::send(lender, [search, lender](const pm_wct_options &options) {
    pm_wct_search_result result{};
    check_status(NAME, pm_wct_search_advance(search, INT32_MAX, &options, &result));
    lender->states += result.states;
    return !result.finished;
  });
  return errand != nullptr;
}

// Below another brancher, or under restarts, there can be many attempts, so each gets less time.
void Guide::begin(Gecode::Space &home, const Timeline &timeline, const Schedule &schedule) {
  end_errand();
  std::optional<HeadStart> early = std::exchange(ahead, std::nullopt);
  HeadStart start = early && early->timeline.covers(timeline) ? std::move(*early)
                                                              : make_search(timeline, schedule);
  const std::int64_t patience = std::min(PATIENCE_PER_JOB * schedule.jobs->busy, MAX_PATIENCE);
  attempts++;
  monitor = CostBound::monitor_in(home);
  attempt.emplace(Attempt{std::move(start.timeline),
                          std::move(start.search),
                          Sandbox(home, id, monitor.get()),
                          {INT64_MAX, nullptr, 0, false, 0},
                          patience / attempts + 1});
  attempt->sandbox.try_warm_start();
}

void Guide::advance_exact(const Schedule &schedule, std::uint64_t work) {
  const pm_wct_options options = core_options(monitor.get(), work);
  const std::int64_t before = attempt->relaxed.cost;
  check_status(NAME, pm_wct_search_advance(attempt->search.get(),
                                           attempt->timeline.to_core(schedule.cost.max()), &options,
                                           &attempt->relaxed));
  if (monitor) {
    monitor->states += attempt->relaxed.states;
  }
  if (attempt->relaxed.cost < before) {
    attempt->trusted = attempt->sandbox.try_starts(attempt->relaxed.start);
  } else if (!attempt->started) {
    attempt->sandbox.try_starts(nullptr);
  }
  attempt->started = true;
}

// The search is minimising if it has ruled out the best schedule's cost. Only then may the exact
// search run on for as long as the model accepts its schedules, and the local search until it
// stalls.
bool Guide::work(const Schedule &schedule) {
  Sandbox &sandbox = attempt->sandbox;
  const bool has_schedule = !sandbox.best().values.empty();
  const bool minimising = has_schedule && schedule.cost.max() < sandbox.best().cost;
  const bool keen = attempt->patience > 0 || (minimising && attempts == 1);
  const auto n = static_cast<std::uint64_t>(schedule.jobs->busy);
  const auto stalled = [&] { return sandbox.idle_steps() > n * n; };
  const bool exact =
      !attempt->relaxed.finished && (attempt->trusted || attempt->patience > 0 || !stalled());
  const bool local = attempt->started && !(attempt->trusted && exact) && !stalled();
  if (!keen || !(exact || local) || (attempt->started && stopped(monitor.get()))) {
    return false;
  }
  const auto slice = static_cast<std::uint64_t>(std::min(SLICE, MAX_PATIENCE / attempts / 100 + 1));
  attempt->patience -= static_cast<std::int64_t>(slice);
  if (exact) {
    advance_exact(schedule, attempt->trusted || attempt->patience > 0 ? slice : slice / 4 + 1);
  }
  const std::uint64_t until = sandbox.work() + slice;
  while (local && sandbox.work() < until && !stalled() && !stopped(monitor.get())) {
    sandbox.improve();
  }
  return true;
}

std::optional<Advice> Guide::advise(Gecode::Space &home, const Schedule &schedule, int offered) {
  const std::lock_guard<std::mutex> hold(lock);
  const Timeline timeline(schedule);
  if (!attempt || !attempt->timeline.covers(timeline)) {
    begin(home, timeline, schedule);
  }
  const Offer &best = attempt->sandbox.best();
  const auto is_news = [&] {
    return best.cost < offered && schedule.cost.in(best.cost) && fits(best, schedule);
  };
  const bool worked = !is_news() && work(schedule);
  const auto bound = static_cast<int>(std::min<long long>(
      attempt->timeline.from_core(attempt->relaxed.bound), schedule.cost.max() + 1LL));
  if (monitor && attempts == 1) {
    monitor->search_bound = bound;
  }
  if (is_news()) {
    return Advice{bound, best};
  }
  if (worked || bound > schedule.cost.min()) {
    return Advice{bound, {}};
  }
  return std::nullopt;
}

} // namespace PmWct::Start
