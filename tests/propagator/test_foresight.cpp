// Guides on errands: the search that follows has the optimum of one without, whenever they end.
#include "foresight.hh"
#include "harness.hh"

#include <pm_wct/rules.hh>

#include <thread>

using namespace Gecode;
using namespace Harness;
using PmWct::Foresight;

namespace {

constexpr int JOBS = 14;
constexpr int THREADS = 3;

enum class Ending {
  NONE,
  ABANDONED,
  AT_ONCE,
  AFTER_THE_ROOT,
};

/// Pairs of jobs on different machines, which a planner reads.
void post_apart(Model &model, Random &random, const PmWct::Options &options) {
  const IntArgs p = random.numbers(JOBS, 1, 20);
  const IntArgs w = random.numbers(JOBS, 1, 20);
  dom(model, model.x, 1, 3);
  PmWct::Rules rules(model.x);
  for (int j = 0; j + 1 < JOBS; j++) {
    const int other = random.between(j + 1, JOBS - 1);
    for (int k = 1; k <= 3; k++) {
      rules.post(model, PmWct::on(j, k) + PmWct::on(other, k), IRT_LQ, 1);
    }
  }
  PmWct::pm_wct(model, p, w, model.x, model.cost, rules, options);
  PmWct::branch(model, p, w, model.x, model.cost);
}

/// Release dates, and a constraint that the guide does not know.
void post_releases(Model &model, Random &random, const PmWct::Options &options) {
  const IntArgs p = random.numbers(JOBS, 1, 20);
  const IntArgs w = random.numbers(JOBS, 1, 20);
  for (const IntVar &start : model.x) {
    rel(model, start, IRT_GQ, random.between(0, 40));
  }
  linear(model, IntArgs({1, -1}), IntVarArgs({model.x[0], model.x[1]}), IRT_GQ, -100);
  PmWct::pm_wct(model, p, w, 3, model.x, model.cost, options);
  PmWct::branch(model, p, w, 3, model.x, model.cost);
}

using Post = void (*)(Model &, Random &, const PmWct::Options &);

PmWct::Options on_threads(int threads) {
  PmWct::Options options;
  options.monitor = std::make_shared<PmWct::Monitor>();
  options.monitor->threads = threads;
  return options;
}

int optimum(Post post, unsigned int seed, Ending ending) {
  Random random(seed);
  Model model(JOBS, 0, 400);
  const PmWct::Options options = on_threads(ending == Ending::NONE ? 1 : THREADS);
  post(model, random, options);
  StatusStatistics statistics;
  {
    Foresight foresight(model, Foresight::ALL, statistics);
    CU_ASSERT_EQUAL(options.monitor->threads, ending == Ending::NONE ? 1 : THREADS - 1);
    if (ending == Ending::AFTER_THE_ROOT) {
      CU_ASSERT(model.status() == SS_BRANCH);
    }
    if (ending != Ending::ABANDONED) {
      foresight.end();
    }
  }
  CU_ASSERT_EQUAL(options.monitor->threads, ending == Ending::NONE ? 1 : THREADS);
  const Outcome outcome = search(model, Engine::BEST);
  return outcome.solutions.empty() ? -1 : outcome.solutions.back().back();
}

} // namespace

// NOLINTBEGIN(bugprone-exception-escape): a failed allocation may end a test.
TEST(parallel, an_errand_changes_no_optimum_and_gives_its_threads_back) {
  for (unsigned int seed = 0; seed < 8; seed++) {
    const Post post = seed % 2 == 0 ? post_apart : post_releases;
    const int alone = optimum(post, seed, Ending::NONE);
    CU_ASSERT(alone > 0);
    for (const Ending ending : {Ending::ABANDONED, Ending::AT_ONCE, Ending::AFTER_THE_ROOT}) {
      CU_ASSERT_EQUAL(optimum(post, seed, ending), alone);
    }
  }
}

TEST(parallel, a_planner_on_an_errand_has_news_before_the_search_begins) {
  Random random(1);
  Model model(JOBS, 0, 400);
  const PmWct::Options options = on_threads(2);
  post_apart(model, random, options);
  StatusStatistics statistics;
  Foresight foresight(model, Foresight::PLANNERS, statistics);
  CU_ASSERT_FATAL(options.monitor->threads == 1);
  while (!foresight.has_news()) {
    std::this_thread::yield();
  }
  CU_ASSERT_EQUAL(options.monitor->states, 0);
  foresight.end();
  CU_ASSERT(options.monitor->states > 0);
}

TEST(parallel, an_errand_passes_an_exception_on_and_stops_with_its_monitor) {
  const std::shared_ptr<PmWct::Monitor> monitor = on_threads(2).monitor;
  const auto fail = [](const pm_wct_options &) -> bool { throw std::runtime_error("no room"); };
  CU_ASSERT(message_of<std::runtime_error>([&] { PmWct::Errand::send(monitor, fail)->recall(); }) ==
            "no room");
  std::atomic<bool> late{false};
  monitor->stop = [&] { return late.load(); };
  const auto endless = [&](const pm_wct_options &options) {
    late = true;
    return options.stop(options.context);
  };
  PmWct::Errand::send(monitor, endless)->recall();
  CU_ASSERT(late && monitor->threads == 2 && PmWct::Errand::send(monitor, endless) == nullptr);
}
// NOLINTEND(bugprone-exception-escape)
