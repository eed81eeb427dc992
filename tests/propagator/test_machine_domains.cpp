// The forms without start times: oracles, filtering strength, search, and bad arguments.
#include "harness.hh"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

using namespace Gecode;
using namespace Harness;

// NOLINTBEGIN(bugprone-exception-escape): moving Gecode's argument arrays copies them.
namespace {

struct Jobs {
  IntArgs p;
  IntArgs w;

  [[nodiscard]] Values smith_order() const {
    Values order(p.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) {
      return p[b] > 0 && (p[a] == 0 || std::int64_t{w[a]} * p[b] > std::int64_t{w[b]} * p[a]);
    });
    return order;
  }

  [[nodiscard]] std::int64_t cost(const Values &machine) const {
    std::map<int, std::int64_t> loads;
    std::int64_t total = 0;
    for (const int j : smith_order()) {
      total += w[j] * (loads[machine[j]] += p[j]);
    }
    return total;
  }
};

/// Has ties and zeros, common factors, or values too large for priced tables.
Jobs small_jobs(Random &random) {
  const int n = random.between(0, 6);
  const int longest = std::array{3, 9, 9, 40, 10000000}[random.between(0, 4)];
  Jobs jobs{random.numbers(n, random.between(0, 1), longest),
            random.numbers(n, random.between(0, 1), random.between(1, 6))};
  const int factor = longest < 100 && random.one_in(4) ? 6 : 1;
  for (int &p : jobs.p) {
    p *= factor;
  }
  return jobs;
}

std::vector<Values> domains_from(const Values &values, int n, Random &random) {
  const Values machines = random.some_of(values, 80);
  const int percent = random.one_in(3) ? 100 : 70;
  std::vector<Values> domains(n);
  std::generate(domains.begin(), domains.end(), [&] { return random.some_of(machines, percent); });
  return domains;
}

PmWct::Options any_options(Random &random) {
  return std::array{IPL_DEF, IPL_VAL, IPL_BND, IPL_DOM}[random.between(0, 3)];
}

Case first_form(Random &random, const PmWct::Options &options) {
  const Jobs jobs = small_jobs(random);
  return {domains_from({-3, 1, 2, 7}, jobs.p.size(), random),
          [=](const Values &machine) { return jobs.cost(machine); },
          [=](Space &home, const IntVarArgs &machine, const IntVar &cost) {
            PmWct::pm_wct(home, jobs.p, jobs.w, machine, cost, options);
          },
          [=](Space &home, const IntVarArgs &machine, const IntVar &cost) {
            PmWct::branch(home, jobs.p, jobs.w, machine, cost);
          }};
}

Case any_first_form(Random &random) {
  return first_form(random, any_options(random));
}

Case excess_form(Random &random) {
  Jobs jobs = small_jobs(random);
  const int m = random.between(1, 3);
  const std::int64_t base = PmWct::pm_wct_base(jobs.p, jobs.w, m);
  const PmWct::Options options = any_options(random);
  return {domains_from({1, 2, random.one_in(3) ? 0 : 3}, jobs.p.size(), random),
          [=](const Values &machine) -> std::optional<std::int64_t> {
            const auto exists = [m](int value) { return value >= 1 && value <= m; };
            if (!std::all_of(machine.begin(), machine.end(), exists)) {
              return std::nullopt;
            }
            return jobs.cost(machine) - base;
          },
          [=](Space &home, const IntVarArgs &machine, const IntVar &excess) {
            PmWct::pm_wct_excess(home, jobs.p, jobs.w, m, machine, excess, options);
          },
          [=](Space &home, const IntVarArgs &machine, const IntVar &excess) {
            PmWct::branch_excess(home, jobs.p, jobs.w, m, machine, excess);
          }};
}

Case with_known_limits(Random &random) {
  const Jobs jobs = small_jobs(random);
  PmWct::Options options = any_options(random);
  options.state_budget = random.one_in(3) ? 3 : 0;
  const int total = std::accumulate(jobs.p.begin(), jobs.p.end(), 0);
  const int cap = random.between(total / 3, total);
  for (const int machine : random.some_of({-3, 0, 1, 2, 7, 9}, 80)) {
    const int load = std::array{total, cap, cap, random.between(0, total)}[random.between(0, 3)];
    options.known_limits.push_back({machine, load, random.between(1, 6)});
  }
  Case test;
  test.domains = domains_from({-3, 1, 2, 7}, jobs.p.size(), random);
  test.solution = [=](const Values &machine) -> std::optional<std::int64_t> {
    for (PmWct::MachineLimit left : options.known_limits) {
      for (int j = 0; j < jobs.p.size(); j++) {
        left.load -= machine[j] == left.machine ? jobs.p[j] : 0;
        left.jobs -= machine[j] == left.machine ? 1 : 0;
      }
      if (left.load < 0 || left.jobs < 0) {
        return std::nullopt;
      }
    }
    return jobs.cost(machine);
  };
  test.post = [=](Space &home, const IntVarArgs &machine, const IntVar &cost) {
    PmWct::pm_wct(home, jobs.p, jobs.w, machine, cost, options);
    for (const PmWct::MachineLimit &limit : options.known_limits) {
      const BoolVarArgs on(home, machine.size(), 0, 1);
      for (int j = 0; j < machine.size(); j++) {
        rel(home, machine[j], IRT_EQ, limit.machine, on[j]);
      }
      linear(home, jobs.p, on, IRT_LQ, static_cast<int>(limit.load));
      linear(home, on, IRT_LQ, static_cast<int>(limit.jobs));
    }
  };
  test.branch = [=](Space &home, const IntVarArgs &machine, const IntVar &cost) {
    PmWct::branch(home, jobs.p, jobs.w, machine, cost);
  };
  return test;
}

// Posting on wide domains, and narrowing them later, gives the oracle few values to try.
Case very_many_machines(Random &random) {
  const Jobs jobs = small_jobs(random);
  Case test;
  test.domains = domains_from({1, 2, 3, 1000000}, jobs.p.size(), random);
  test.solution = [=](const Values &machine) { return jobs.cost(machine); };
  test.post = [=](Space &home, const IntVarArgs &machine, const IntVar &cost) {
    const IntVarArgs wide(home, machine.size(), -2000000000, 2000000000);
    PmWct::pm_wct(home, jobs.p, jobs.w, wide, cost);
    PmWct::branch(home, jobs.p, jobs.w, wide, cost);
    for (int j = 0; j < machine.size(); j++) {
      rel(home, wide[j], IRT_EQ, machine[j], IPL_DOM);
    }
  };
  test.branch = [](Space &, const IntVarArgs &, const IntVar &) {};
  return test;
}

Values values_of(const IntVar &variable) {
  Values values;
  for (IntVarValues value(variable); value(); ++value) {
    values.push_back(value.val());
  }
  return values;
}

std::int64_t least_cost(const Jobs &jobs, int m) {
  const std::vector<std::int64_t> p(jobs.p.begin(), jobs.p.end());
  const std::vector<std::int64_t> w(jobs.w.begin(), jobs.w.end());
  const pm_wct_instance instance{p.size(), m, p.data(), w.data()};
  pm_wct_result result{};
  CU_ASSERT(pm_wct_solve(&instance, nullptr, &result, nullptr, nullptr) == PM_WCT_OK);
  CU_ASSERT(result.cost == result.bound);
  return result.cost;
}

/// Minimises with pairs of jobs kept apart and a limit on the jobs of the first machine.
int side_constrained_optimum(int seed, IntPropLevel level, Engine engine, int threads) {
  Random random(seed);
  const int n = 13;
  const Jobs jobs{random.numbers(n, 1, 20), random.numbers(n, 1, 20)};
  Model model(n, 1, 3);
  for (int j = 0; j + 7 < n; j++) {
    rel(model, model.x[j], IRT_NQ, model.x[random.between(7, n - 1)]);
  }
  count(model, model.x, 1, IRT_LQ, 3);
  PmWct::Options options(level);
  options.monitor = std::make_shared<PmWct::Monitor>();
  options.monitor->stop = [] { return false; };
  PmWct::pm_wct(model, jobs.p, jobs.w, model.x, model.cost, options);
  PmWct::branch(model, jobs.p, jobs.w, model.x, model.cost);
  Values best = search(model, engine, threads).solutions.back();
  CU_ASSERT(jobs.cost(best) == best.back());
  CU_ASSERT((options.monitor->states > 0) == (level != IPL_VAL));
  return best.back();
}

template <class Exception>
void check_refusal(const char *cause, const std::function<void()> &post) {
  CU_ASSERT(message_of<Exception>(post).find(cause) != std::string::npos);
}

} // namespace

TEST(sequential, first_form_matches_its_oracle) {
  check_cases(any_first_form, 1000);
}

TEST(sequential, excess_form_matches_its_oracle) {
  check_cases(excess_form, 500);
}

TEST(sequential, known_limits_keep_every_solution) {
  check_cases(with_known_limits, 1000);
}

TEST(sequential, tiny_budgets_keep_every_solution) {
  check_cases(
      [](Random &random) {
        PmWct::Options options(random.one_in(2) ? IPL_DOM : IPL_DEF);
        options.state_budget = random.between(1, 12);
        return first_form(random, options);
      },
      500);
}

TEST(sequential, stopping_keeps_every_solution) {
  check_cases(
      [](Random &random) {
        PmWct::Options options = any_options(random);
        options.monitor = std::make_shared<PmWct::Monitor>();
        options.monitor->stop = [coin = random]() mutable { return coin.one_in(3); };
        return first_form(random, options);
      },
      500);
}

TEST(sequential, very_many_machines_keep_every_solution) {
  check_cases(very_many_machines, 300);
}

TEST(sequential, guided_search_works_without_the_propagator) {
  check_cases(
      [](Random &random) {
        Case test = any_first_form(random);
        test.post = [post = test.post](Space &home, const IntVarArgs &machine, const IntVar &cost) {
          const IntVar other(home, 0, Int::Limits::max);
          rel(home, other, IRT_EQ, cost);
          post(home, machine, other);
        };
        return test;
      },
      200);
}

TEST(sequential, exact_level_keeps_just_the_supported_machines) {
  int narrowed = 0;
  for (int seed = 0; seed < 300; seed++) {
    Random random(seed);
    const int n = random.between(2, 7);
    const Jobs jobs{random.numbers(n, 0, random.one_in(4) ? 1000000 : 12), random.numbers(n, 0, 9)};
    Model model(n, 1, 3);
    PmWct::pm_wct(model, jobs.p, jobs.w, model.x, model.cost, IPL_DOM);
    while (model.status() != SS_FAILED && !model.x.assigned()) {
      const int job = random.between(0, n - 1);
      rel(model, model.x[job], model.x[job].assigned() ? IRT_EQ : IRT_NQ, model.x[job].med());
      const int most =
          model.cost.min() + static_cast<int>(model.cost.size()) / random.between(1, 6);
      rel(model, model.cost, IRT_LQ, most);
      std::vector<Values> domains;
      std::transform(model.x.begin(), model.x.end(), std::back_inserter(domains), values_of);
      std::vector<std::set<int>> supported(n);
      std::int64_t least = INT64_MAX;
      for_each_choice(domains, [&](const Values &machine) {
        const std::int64_t cost = jobs.cost(machine);
        least = std::min(least, cost);
        for (int j = 0; j < n && cost <= model.cost.max(); j++) {
          supported[j].insert(machine[j]);
        }
      });
      CU_ASSERT((model.status() == SS_FAILED) == supported[0].empty());
      for (int j = 0; j < n && !model.failed(); j++) {
        CU_ASSERT(values_of(model.x[j]) == Values(supported[j].begin(), supported[j].end()));
        CU_ASSERT(model.cost.min() == least);
        narrowed += supported[j].size() < domains[j].size() ? 1 : 0;
      }
    }
  }
  CU_ASSERT(narrowed > 100);
}

TEST(sequential, symmetry_breaking_keeps_first_uses_in_rising_order) {
  for (int seed = 0; seed < 200; seed++) {
    Random random(seed);
    const Jobs jobs = small_jobs(random);
    const std::vector<Values> domains = domains_from({-3, 1, 2, 7}, jobs.p.size(), random);
    std::set<int> machines;
    Model model(jobs.p.size(), -3, 7);
    for (int j = 0; j < jobs.p.size(); j++) {
      dom(model, model.x[j], IntSet(IntArgs(domains[j])));
      machines.insert(domains[j].begin(), domains[j].end());
    }
    std::multiset<Values> expected;
    for_each_choice(domains, [&](Values machine) {
      auto unused = machines.begin();
      for (const int j : jobs.smith_order()) {
        if (unused != machines.end() && machine[j] > *unused) {
          return;
        }
        std::advance(unused, unused != machines.end() && machine[j] == *unused ? 1 : 0);
      }
      machine.push_back(static_cast<int>(jobs.cost(machine)));
      expected.insert(machine);
    });
    PmWct::pm_wct_break_symmetry(model, jobs.p, jobs.w, model.x);
    PmWct::pm_wct(model, jobs.p, jobs.w, model.x, model.cost);
    PmWct::branch(model, jobs.p, jobs.w, model.x, model.cost);
    const std::vector<Values> found = search(model, Engine::ALL).solutions;
    CU_ASSERT(std::multiset<Values>(found.begin(), found.end()) == expected);
  }
}

TEST(sequential, an_unconstrained_model_is_proven_in_one_dive) {
  for (const auto &[n, m] : {std::pair{40, 4}, {60, 1000000}, {3000, 2}}) {
    for (const bool break_symmetry : {false, true}) {
      Random random(n);
      const Jobs jobs{random.numbers(n, 1, 20), random.numbers(n, 1, 2000)};
      Model model(n, 1, m);
      PmWct::pm_wct_excess(model, jobs.p, jobs.w, m, model.x, model.cost);
      if (break_symmetry) {
        PmWct::pm_wct_break_symmetry(model, jobs.p, jobs.w, model.x);
      }
      PmWct::branch_excess(model, jobs.p, jobs.w, m, model.x, model.cost);
      const Outcome outcome = search(model, Engine::BEST);
      const Values &best = outcome.solutions.back();
      CU_ASSERT(outcome.nodes <= 3);
      CU_ASSERT(jobs.cost(best) == least_cost(jobs, m));
      CU_ASSERT(jobs.cost(best) == PmWct::pm_wct_base(jobs.p, jobs.w, m) + best.back());
    }
  }
}

TEST(sequential, all_levels_agree_under_side_constraints) {
  for (int seed = 0; seed < 8; seed++) {
    const int optimum = side_constrained_optimum(seed, IPL_VAL, Engine::BEST, 1);
    for (const IntPropLevel level : {IPL_DEF, IPL_BND, IPL_DOM}) {
      CU_ASSERT(side_constrained_optimum(seed, level, Engine::BEST_WITH_RESTARTS, 1) == optimum);
    }
  }
}

TEST(sequential, bad_arguments_name_their_cause) {
  using Int::ArgumentSizeMismatch;
  using Int::OutOfLimits;
  Model model(2, 1, 2);
  const IntArgs two{1, 2};
  const auto post = [&](const IntArgs &p, const IntArgs &w, const IntVarArgs &machine) {
    return [=, &model] { PmWct::pm_wct(model, p, w, machine, model.cost); };
  };
  const IntVar unbounded(model, 1, Int::Limits::max);
  check_refusal<ArgumentSizeMismatch>("but w has 1", post(two, {1}, model.x));
  check_refusal<ArgumentSizeMismatch>("but machine has 1", post(two, two, {model.x[0]}));
  check_refusal<OutOfLimits>("p[1] is negative", post({1, -1}, two, model.x));
  check_refusal<OutOfLimits>("w[0] is negative", post(two, {-1, 1}, model.x));
  check_refusal<OutOfLimits>("unbounded", post(two, two, {model.x[0], unbounded}));
  check_refusal<OutOfLimits>("at least 1", [&] { (void)PmWct::pm_wct_base(two, two, 0); });
  check_refusal<ArgumentSizeMismatch>(
      "branch", [&] { PmWct::branch(model, two, two, IntVarArgs(), model.cost); });
  check_refusal<ArgumentSizeMismatch>(
      "symmetry", [&] { PmWct::pm_wct_break_symmetry(model, {1}, {1}, model.x); });
  CU_ASSERT(model.status() == SS_SOLVED);
}

TEST(sequential, a_cost_beyond_the_integers_is_an_error) {
  Model model(3, 1, 2);
  const auto post = [&](int value) {
    const IntArgs same{value, value, value};
    return [=, &model] { PmWct::pm_wct(model, same, same, model.x, model.cost); };
  };
  check_refusal<Int::OutOfLimits>("pm_wct_excess", post(100000));
  // The base, 3.75 times the square, still fits. The optimum, 4 times the square, does not.
  check_refusal<Int::OutOfLimits>("pm_wct_excess", post(23500));
  CU_ASSERT(message_of<Int::OutOfLimits>(post(23000)).empty());
  const IntArgs huge{Int::Limits::max, Int::Limits::max, 1};
  check_refusal<Int::OutOfLimits>(
      "overflow", [&] { PmWct::pm_wct_excess(model, huge, huge, 2, model.x, model.cost); });
}

TEST(parallel, two_threads_match_the_oracles) {
  check_cases(any_first_form, 40, 2);
  check_cases(excess_form, 10, 2);
}

TEST(parallel, two_threads_agree_with_one_under_side_constraints) {
  for (int seed = 0; seed < 3; seed++) {
    const int optimum = side_constrained_optimum(seed, IPL_DEF, Engine::BEST, 1);
    CU_ASSERT(side_constrained_optimum(seed, IPL_DEF, Engine::BEST, 2) == optimum);
    CU_ASSERT(side_constrained_optimum(seed, IPL_BND, Engine::BEST_WITH_RESTARTS, 2) == optimum);
  }
}
// NOLINTEND(bugprone-exception-escape)
