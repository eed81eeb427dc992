// The start-time forms: oracles, search against side constraints, and bad arguments.
#include "harness.hh"

#include <gecode/search.hh>

#include <algorithm>
#include <array>
#include <numeric>

using namespace Gecode;
using namespace Harness;

namespace {

// Gecode's own conversion reads the first entry of an empty vector.
IntArgs args(const Values &values) {
  return {values.begin(), values.end()};
}

struct Tasks {
  Values p;
  Values w;

  [[nodiscard]] int size() const {
    return static_cast<int>(p.size());
  }

  [[nodiscard]] bool runs_at(const Values &start, int job, int time) const {
    return start[job] <= time && time < start[job] + p[job];
  }

  /// The cost, unless a start is negative or more than `capacity` jobs run at once on a machine.
  [[nodiscard]] std::optional<std::int64_t> cost(const Values &start, const Values &machine,
                                                 int capacity) const {
    std::int64_t total = 0;
    for (int j = 0; j < size(); j++) {
      int running = 0;
      for (int k = 0; k < size(); k++) {
        running += machine[k] == machine[j] && runs_at(start, k, start[j]) ? 1 : 0;
      }
      if (start[j] < 0 || running > capacity) {
        return std::nullopt;
      }
      total += std::int64_t{w[j]} * (start[j] + p[j]);
    }
    return total;
  }
};

/// Has zeros, holes, negative starts, and at times a scale that needs coarse cells.
std::pair<Tasks, std::vector<Values>> small_tasks(Random &random, int most_jobs) {
  const int n = random.between(0, most_jobs);
  const int scale = random.one_in(6) ? 100003 : 1;
  const int shortest = random.between(0, 1);
  Tasks tasks;
  std::vector<Values> domains;
  for (int j = 0; j < n; j++) {
    const int length = random.between(shortest, 3) * scale;
    tasks.p.push_back(scale > 1 ? length + random.between(0, 1) : length);
    tasks.w.push_back(random.between(0, 5));
    Values times(6);
    std::iota(times.begin(), times.end(), random.between(-1, 2));
    times.back() += random.one_in(4) ? 40 : 0;
    for (int &time : times) {
      time *= scale;
    }
    domains.push_back(random.some_of(times, 75));
  }
  return {tasks, domains};
}

IntPropLevel any_level(Random &random) {
  return std::array{IPL_DEF, IPL_VAL, IPL_DOM}[random.between(0, 2)];
}

Case count_form(Random &random) {
  const auto [made, domains] = small_tasks(random, 4);
  const Tasks tasks = made;
  const int m = random.between(1, 3);
  const IntPropLevel level = any_level(random);
  return {domains, [=](const Values &start) { return tasks.cost(start, Values(start.size()), m); },
          [=](Space &home, const IntVarArgs &start, const IntVar &cost) {
            PmWct::pm_wct(home, args(tasks.p), args(tasks.w), m, start, cost, level);
          },
          [=](Space &home, const IntVarArgs &start, const IntVar &cost) {
            PmWct::branch(home, args(tasks.p), args(tasks.w), m, start, cost);
          }};
}

// The starts come first in x, and then the machines.
Case machine_form(Random &random) {
  auto [made, domains] = small_tasks(random, random.one_in(5) ? 4 : 3);
  const Tasks tasks = made;
  const int n = tasks.size();
  const Values machines = random.some_of({-3, 1, 4}, 75);
  const int percent = random.one_in(2) ? 100 : 70;
  for (int j = 0; j < n; j++) {
    domains.push_back(random.some_of(machines, percent));
  }
  const IntPropLevel level = any_level(random);
  return {
      domains, [=](const Values &x) { return tasks.cost(x, Values(x.begin() + n, x.end()), 1); },
      [=](Space &home, IntVarArgs x, const IntVar &cost) {
        PmWct::pm_wct(home, args(tasks.p), args(tasks.w), x.slice(n, 1, n), x.slice(0, 1, n), cost,
                      level);
      },
      [=](Space &home, IntVarArgs x, const IntVar &cost) {
        PmWct::branch(home, args(tasks.p), args(tasks.w), x.slice(n, 1, n), x.slice(0, 1, n), cost);
      }};
}

/// Adds precedences to either form. Heavy weights take the scaled cost past 32 bits.
Case with_known_precedences(Random &random) {
  const bool named = random.one_in(3);
  const int n = random.between(2, named ? 3 : 4);
  const int heavy = random.one_in(3) ? random.between(1000, 100000) : 1;
  Tasks tasks;
  Case made;
  for (int j = 0; j < n; j++) {
    tasks.p.push_back(random.between(0, 3));
    tasks.w.push_back(random.between(0, 5) * heavy);
    made.domains.push_back(random.some_of({0, 1, 2, 3, 4, 6, 900}, 85));
  }
  for (int j = 0; named && j < n; j++) {
    made.domains.push_back(random.some_of({1, 2}, 80));
  }
  PmWct::Options options(any_level(random));
  for (int count = random.between(1, 3); count > 0; count--) {
    const int before = random.between(0, n - 1);
    const int after = (before + random.between(1, n - 1)) % n;
    options.known_precedences.push_back({before, after, random.between(-2, 3)});
  }
  const int m = named ? 1 : random.between(1, 2);
  made.solution = [=](const Values &x) -> std::optional<std::int64_t> {
    for (const auto [before, after, lag] : options.known_precedences) {
      if (x[before] + lag > x[after]) {
        return std::nullopt;
      }
    }
    return tasks.cost(x, named ? Values(x.begin() + n, x.end()) : Values(n), m);
  };
  made.post = [=](Space &home, IntVarArgs x, const IntVar &cost) {
    for (const auto [before, after, lag] : options.known_precedences) {
      linear(home, IntArgs{1, -1}, IntVarArgs{x[after], x[before]}, IRT_GQ, lag);
    }
    const IntArgs p = args(tasks.p);
    const IntArgs w = args(tasks.w);
    named ? PmWct::pm_wct(home, p, w, x.slice(n, 1, n), x.slice(0, 1, n), cost, options)
          : PmWct::pm_wct(home, p, w, m, x, cost, options);
  };
  made.branch = [=](Space &home, IntVarArgs x, const IntVar &cost) {
    const IntArgs p = args(tasks.p);
    const IntArgs w = args(tasks.w);
    named ? PmWct::branch(home, p, w, x.slice(n, 1, n), x.slice(0, 1, n), cost)
          : PmWct::branch(home, p, w, m, x, cost);
  };
  return made;
}

/// Jobs with release dates and unbounded starts, a few precedences, and at times a shared tool.
struct Shop {
  explicit Shop(Random &random)
      : n(random.between(4, 6)), m(random.between(1, 3)), p(random.numbers(n, 1, 6)),
        w(random.numbers(n, 1, 6)), release(random.numbers(n, 0, 6)), arcs(random.between(0, 2)),
        has_tool(random.one_in(2)), named(random.one_in(2)), tells_arcs(random.one_in(2)) {}

  /// Without `ours`, the model is Gecode's cumulative and a sum.
  [[nodiscard]] int optimum(bool ours, int threads) const {
    Model model(2 * n, 0, ours ? Int::Limits::max : 45);
    const IntVarArgs start = model.x.slice(0, 1, n);
    const IntVarArgs machine = model.x.slice(n, 1, n);
    dom(model, machine, 1, ours && named ? m : 1);
    for (int j = 0; j < n; j++) {
      rel(model, start[j], IRT_GQ, release[j]);
    }
    PmWct::Options options;
    for (int j = 0; j < arcs && tells_arcs; j++) {
      options.known_precedences.push_back({j, j + 2, p[j]});
    }
    if (!ours) {
      cumulative(model, m, start, p, IntArgs::create(n, 1, 0));
      linear(model, w + IntArgs{-1}, start + model.cost, IRT_EQ,
             -std::inner_product(p.begin(), p.end(), w.begin(), 0));
      branch(model, start, INT_VAR_MIN_MIN(), INT_VAL_MIN());
    } else if (named) {
      PmWct::pm_wct(model, p, w, machine, start, model.cost, options);
      PmWct::branch(model, p, w, machine, start, model.cost);
    } else {
      PmWct::pm_wct(model, p, w, m, start, model.cost, options);
      PmWct::branch(model, p, w, m, start, model.cost);
    }
    for (int j = 0; j < arcs; j++) {
      linear(model, IntArgs{1, -1}, IntVarArgs{start[j + 2], start[j]}, IRT_GQ, p[j]);
    }
    if (has_tool) {
      unary(model, start, IntArgs::create(n, 1, 0));
    }
    return search(model, Engine::BEST, threads).solutions.back().back();
  }

  int n;
  int m;
  IntArgs p;
  IntArgs w;
  IntArgs release;
  int arcs;
  bool has_tool;
  bool named;
  bool tells_arcs;
};

void check_shops(int count, int threads) {
  for (int seed = 1; seed <= count; seed++) {
    Random random(seed);
    const Shop shop(random);
    CU_ASSERT_EQUAL(shop.optimum(true, threads), shop.optimum(false, 1));
  }
}

/// Jobs with release dates, a break, two machines each, some precedences and some fixed starts.
/// Placing them singly would take at least one copy of the model for each.
void check_first_schedule(int seed) {
  constexpr int N = 400;
  struct Counted : Model {
    Counted(int &count) : Model(2 * N, 0, 20 * N), copies(count) {}
    Space *copy() override {
      copies++;
      return new Counted(*this);
    }
    int &copies;
  };
  Random random(seed);
  int copies = 0;
  Counted model(copies);
  const IntVarArgs start = model.x.slice(0, 1, N);
  const IntVarArgs machine = model.x.slice(N, 1, N);
  Tasks tasks;
  PmWct::Options options;
  for (int j = 0; j < N; j++) {
    tasks.p.push_back(random.between(0, 9));
    tasks.w.push_back(random.between(0, 5));
    dom(model, machine[j], IntSet({random.between(1, 4), random.between(1, 4)}));
    const int release = j % 50 == 0 ? j : random.between(0, N);
    const int ranges[2][2] = {{release, N}, {N + 30, 20 * N}};
    dom(model, start[j], j % 50 == 0 ? IntSet(j, j) : IntSet(ranges, 2));
    if (j % 10 == 5) {
      options.known_precedences.push_back({j - 1, j, tasks.p[j - 1]});
      linear(model, {1, -1}, IntVarArgs{start[j], start[j - 1]}, IRT_GQ, tasks.p[j - 1]);
    }
  }
  PmWct::pm_wct(model, args(tasks.p), args(tasks.w), machine, start, model.cost, options);
  PmWct::branch(model, args(tasks.p), args(tasks.w), machine, start, model.cost);
  const std::unique_ptr<Counted> first(dfs(&model));
  CU_ASSERT_FATAL(first != nullptr && copies < 20);
  Values times;
  Values machines;
  for (int j = 0; j < N; j++) {
    times.push_back(first->x[j].val());
    machines.push_back(first->x[N + j].val());
  }
  CU_ASSERT(tasks.cost(times, machines, 1) == first->cost.val());
}

template <class Exception>
bool refuses(const IntArgs &p, const IntArgs &w, int m, int starts, const std::string &cause) {
  Model model(starts, 0, Int::Limits::max);
  const auto post = [&] { PmWct::pm_wct(model, p, w, m, model.x, model.cost); };
  return message_of<Exception>(post).find(cause) != std::string::npos;
}

} // namespace

TEST(sequential, start_count_form_equals_its_oracle) {
  check_cases(count_form, 600);
}

TEST(sequential, start_machine_form_equals_its_oracle) {
  check_cases(machine_form, 400);
}

TEST(sequential, known_precedences_keep_every_solution) {
  check_cases(with_known_precedences, 250);
}

TEST(parallel, start_forms_equal_their_oracles) {
  check_cases(count_form, 15, 2);
  check_cases(machine_form, 15, 2);
  check_shops(4, 2);
}

TEST(sequential, start_search_agrees_with_gecode_under_side_constraints) {
  check_shops(150, 1);
}

TEST(sequential, start_bound_at_the_root_is_the_plain_optimum) {
  Random random(1);
  const IntArgs p = random.numbers(14, 1, 100000);
  const IntArgs w = random.numbers(14, 1, 20);
  const std::vector<std::int64_t> times(p.begin(), p.end());
  const std::vector<std::int64_t> weights(w.begin(), w.end());
  const pm_wct_instance instance{times.size(), 3, times.data(), weights.data()};
  pm_wct_result plain{};
  CU_ASSERT_EQUAL(pm_wct_solve(&instance, nullptr, &plain, nullptr, nullptr), PM_WCT_OK);
  Model model(p.size(), 0, Int::Limits::max);
  PmWct::pm_wct(model, p, w, 3, model.x, model.cost);
  PmWct::branch(model, p, w, 3, model.x, model.cost);
  CU_ASSERT(model.status() == SS_BRANCH && model.cost.min() == plain.cost);
  const Outcome outcome = search(model, Engine::BEST);
  CU_ASSERT_EQUAL(outcome.solutions.back().back(), plain.cost);
  CU_ASSERT(outcome.nodes < 10);
}

TEST(sequential, start_filter_takes_a_machine_that_another_job_needs) {
  Model model(6, 0, 20);
  const IntVarArgs start = model.x.slice(0, 1, 3);
  const IntVarArgs machine = model.x.slice(3, 1, 3);
  dom(model, machine, 1, 2);
  rel(model, machine[0], IRT_EQ, 1);
  rel(model, machine[1], IRT_EQ, 1);
  rel(model, model.cost, IRT_LQ, 16);
  PmWct::pm_wct(model, {4, 4, 4}, {1, 1, 1}, machine, start, model.cost);
  CU_ASSERT(model.status() != SS_FAILED && model.cost.min() == 16);
  CU_ASSERT(machine[2].assigned() && machine[2].min() == 2);
}

TEST(sequential, start_form_keeps_jobs_apart_among_very_many_machines) {
  Model model(6, 0, 100000);
  const IntVarArgs start = model.x.slice(0, 1, 3);
  const IntVarArgs machine = model.x.slice(3, 1, 3);
  PmWct::pm_wct(model, {2, 3, 4}, {1, 1, 1}, machine, start, model.cost);
  dom(model, machine, 7, 8);
  PmWct::branch(model, {2, 3, 4}, {1, 1, 1}, machine, start, model.cost);
  CU_ASSERT_EQUAL(search(model, Engine::BEST).solutions.back().back(), 11);
}

TEST(sequential, start_search_takes_many_jobs_at_once) {
  for (int seed = 1; seed <= 4; seed++) {
    check_first_schedule(seed);
  }
}

TEST(sequential, start_search_deals_many_fixed_jobs_to_machines_at_once) {
  constexpr int N = 300;
  const Tasks tasks{Values(N, 3), Values(N, 1)};
  Model model(N, 1, 3);
  IntVarArgs start;
  Values times(N);
  std::iota(times.begin(), times.end(), 0);
  for (const int time : times) {
    start << IntVar(model, time, time);
  }
  PmWct::pm_wct(model, args(tasks.p), args(tasks.w), model.x, start, model.cost);
  PmWct::branch(model, args(tasks.p), args(tasks.w), model.x, start, model.cost);
  const Outcome outcome = search(model, Engine::BEST);
  CU_ASSERT(tasks.cost(times, outcome.solutions.at(0), 1) == outcome.solutions.at(0).back());
  CU_ASSERT(outcome.nodes < 5);
}

TEST(sequential, start_search_offers_a_warm_start_only_if_it_is_valid) {
  for (const int second_start : {9, 8}) {
    Model model(2, 0, 20);
    PmWct::Options options;
    options.warm_start.start = {5, second_start};
    PmWct::pm_wct(model, {4, 1}, {1, 3}, 1, model.x, model.cost, options);
    PmWct::branch(model, {4, 1}, {1, 3}, 1, model.x, model.cost);
    const Outcome outcome = search(model, Engine::BEST);
    CU_ASSERT_EQUAL(outcome.solutions.front()[0] == 5, second_start == 9);
    CU_ASSERT_EQUAL(outcome.solutions.back().back(), 8);
    options.warm_start.machine = {1};
    const auto post = [&] {
      PmWct::pm_wct(model, {4, 1}, {1, 3}, 1, model.x, model.cost, options);
    };
    CU_ASSERT(message_of<Int::ArgumentSizeMismatch>(post).find("warm start") != std::string::npos);
  }
}

TEST(sequential, start_forms_name_the_cause_of_bad_arguments) {
  const int huge = Int::Limits::max;
  CU_ASSERT(refuses<Int::ArgumentSizeMismatch>({1, 2}, {1, 1}, 1, 3, "start has 3"));
  CU_ASSERT(refuses<Int::OutOfLimits>({1, -2}, {1, 1}, 1, 2, "p[1] is negative"));
  CU_ASSERT(refuses<Int::OutOfLimits>({1, 2}, {1, 1}, 0, 2, "machine"));
  CU_ASSERT(refuses<Int::OutOfLimits>({huge, huge}, {huge, huge}, 2, 2, "the cost does not fit"));
  CU_ASSERT(refuses<Int::OutOfLimits>({huge / 2, huge / 2}, {1, 1}, 1, 2, "the cost does not fit"));
  Model model(2, 0, huge);
  const auto post = [&] { PmWct::pm_wct(model, {1, 1}, {1, 1}, model.x, model.x, model.cost); };
  CU_ASSERT(message_of<Int::OutOfLimits>(post).find("unbounded") != std::string::npos);
  PmWct::Options options;
  options.known_precedences = {{0, 2, 1}};
  const auto name_third = [&] {
    PmWct::pm_wct(model, {1, 1}, {1, 1}, 1, model.x, model.cost, options);
  };
  CU_ASSERT(message_of<Int::OutOfLimits>(name_third).find("names job 2") != std::string::npos);
}
