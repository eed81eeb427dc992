// The harness, and the main program: test_propagator SUITE [PART OF A TEST'S NAME].
#include "harness.hh"

#include "engines.hh"

#include <CUnit/Basic.h>
#include <gecode/search.hh>

#include <algorithm>
#include <cstring>
#include <iostream>
#include <numeric>

namespace Harness {

using namespace Gecode;

IntArgs Random::numbers(int count, int min, int max) {
  IntArgs drawn(count);
  std::generate(drawn.begin(), drawn.end(), [&] { return between(min, max); });
  return drawn;
}

Values Random::some_of(const Values &values, int percent) {
  Values kept;
  std::copy_if(values.begin(), values.end(), std::back_inserter(kept),
               [&](int /*value*/) { return between(1, 100) <= percent; });
  return kept.empty() ? Values{values[between(0, static_cast<int>(values.size()) - 1)]} : kept;
}

Model::Model(Model &other) : Space(other), goal(other.goal) {
  x.update(*this, other.x);
  cost.update(*this, other.cost);
}

Space *Model::copy() {
  return new Model(*this);
}

void Model::constrain(const Space &best) {
  rel(*this, cost, goal == MINIMISE ? IRT_LE : IRT_GR, static_cast<const Model &>(best).cost.val());
}

Outcome search(Model &model, Engine engine, int threads, unsigned int distance) {
  Search::Options options;
  options.threads = threads;
  options.c_d = distance;
  options.a_d = distance;
  std::unique_ptr<Search::Base<Model>> searcher;
  if (engine == Engine::ALL) {
    searcher = std::make_unique<PmWct::Fzn::DepthFirst<Model>>(&model, options);
  } else if (engine == Engine::BEST || model.status() == SS_FAILED) {
    searcher = std::make_unique<PmWct::Fzn::BranchAndBound<Model>>(&model, options);
  } else {
    options.cutoff = Search::Cutoff::luby(2);
    // Gecode's parallel engines can lose solutions through no-goods, whatever the model.
    options.nogoods_limit = threads == 1 ? Search::Config::nogoods_limit : 0;
    searcher = std::make_unique<RBS<Model, PmWct::Fzn::BranchAndBound>>(&model, options);
  }
  Outcome outcome;
  while (const std::unique_ptr<Model> solution{searcher->next()}) {
    Values &values = outcome.solutions.emplace_back();
    for (const IntVar &variable : solution->x) {
      values.push_back(variable.val());
    }
    values.push_back(solution->cost.val());
  }
  outcome.nodes = searcher->statistics().node;
  return outcome;
}

void for_each_choice(const std::vector<Values> &domains,
                     const std::function<void(const Values &)> &visit) {
  std::vector<std::size_t> at(domains.size());
  Values values(domains.size());
  for (bool more = true; more;) {
    for (std::size_t i = 0; i < at.size(); i++) {
      values[i] = domains[i][at[i]];
    }
    visit(values);
    more = false;
    for (std::size_t i = 0; i < at.size() && !more; i++) {
      at[i] = (at[i] + 1) % domains[i].size();
      more = at[i] > 0;
    }
  }
}

namespace {

/// A case with its aliases, a side constraint and a cost domain. Entry `size` is the cost.
class Trial {
public:
  Trial(Case made, Random &random)
      : test(std::move(made)), size(static_cast<int>(test.domains.size())), same_as(size + 1) {
    std::iota(same_as.begin(), same_as.end(), 0);
    for (int i = 1; i <= size; i++) {
      same_as[i] = random.one_in(i < size ? 12 : 40) ? same_as[random.between(0, i - 1)] : i;
    }
    if (size >= 2 && random.one_in(3)) {
      const int second = random.between(1, size - 1);
      apart = {random.between(0, second - 1), second};
    }
    for_each_choice(test.domains, [&](const Values &x) { consider(x); });
    if (!expected.empty() && !random.one_in(4)) {
      narrow_cost(random);
    }
    std::sort(expected.begin(), expected.end());
  }

  bool passes(Random &random, int threads) const {
    const unsigned int distances[] = {1, 2, 8, 1000};
    const auto run = [&](bool guided, Model::Goal goal, Engine engine) {
      const auto model = build(guided, goal, random);
      return search(*model, engine, threads, distances[random.between(0, 3)]).solutions;
    };
    bool good = true;
    for (const bool guided : {true, false}) {
      std::vector<Values> all = run(guided, Model::MINIMISE, Engine::ALL);
      std::sort(all.begin(), all.end());
      good = good && all == expected;
    }
    for (const Engine engine : {Engine::BEST, Engine::BEST_WITH_RESTARTS}) {
      const Model::Goal goal = random.one_in(4) ? Model::MAXIMISE : Model::MINIMISE;
      good = good && ends_at_best(run(true, goal, engine), goal);
    }
    return good;
  }

  [[nodiscard]] bool satisfiable() const {
    return !expected.empty();
  }

private:
  void consider(Values values) {
    const std::optional<std::int64_t> cost = test.solution(values);
    if (!cost || std::abs(*cost) > Int::Limits::max ||
        (apart && values[apart->first] == values[apart->second])) {
      return;
    }
    values.push_back(static_cast<int>(*cost));
    for (int i = 0; i <= size; i++) {
      if (values[i] != values[same_as[i]]) {
        return;
      }
    }
    expected.push_back(values);
  }

  // The ends lie at or beside real costs, where a bound that is off by one shows.
  void narrow_cost(Random &random) {
    const auto some_cost = [&] {
      return expected[random.between(0, static_cast<int>(expected.size()) - 1)].back();
    };
    const int max = std::min({some_cost(), some_cost(), some_cost()}) - random.between(0, 1);
    const int min = random.one_in(3) ? std::min(max, some_cost()) : Int::Limits::min;
    const int hole = random.one_in(3) ? some_cost() : Int::Limits::max;
    cost_domain = {min, max, hole};
    const auto outside = [&](const Values &values) {
      return values.back() < min || values.back() > max || values.back() == hole;
    };
    expected.erase(std::remove_if(expected.begin(), expected.end(), outside), expected.end());
  }

  std::unique_ptr<Model> build(bool guided, Model::Goal goal, Random &random) const {
    auto model = std::make_unique<Model>(size, Int::Limits::min, Int::Limits::max);
    model->goal = goal;
    for (int i = 0; i < size; i++) {
      model->x[i] = model->x[same_as[i]];
      dom(*model, model->x[i], IntSet(IntArgs(test.domains[i])));
    }
    model->cost = same_as[size] < size ? model->x[same_as[size]] : model->cost;
    dom(*model, model->cost, cost_domain.min, cost_domain.max);
    rel(*model, model->cost, IRT_NQ, cost_domain.hole);
    test.post(*model, model->x, model->cost);
    if (apart) {
      rel(*model, model->x[apart->first], IRT_NQ, model->x[apart->second]);
    }
    if (guided) {
      test.branch(*model, model->x, model->cost);
    } else {
      IntVarArgs shuffled(model->x);
      for (int i = 1; i < size; i++) {
        std::swap(shuffled[i], shuffled[random.between(0, i)]);
      }
      const IntValBranch values[] = {INT_VAL_MED(), INT_VAL_MAX(), INT_VAL_SPLIT_MIN()};
      Gecode::branch(*model, shuffled, INT_VAR_NONE(), values[random.between(0, 2)]);
    }
    return model;
  }

  [[nodiscard]] bool ends_at_best(const std::vector<Values> &found, Model::Goal goal) const {
    if (found.empty()) {
      return expected.empty();
    }
    const int cost = found.back().back();
    const auto better = [&](const Values &other) {
      return goal == Model::MINIMISE ? other.back() < cost : other.back() > cost;
    };
    return std::binary_search(expected.begin(), expected.end(), found.back()) &&
           std::none_of(expected.begin(), expected.end(), better);
  }

  Case test;
  int size;
  Values same_as;
  std::optional<std::pair<int, int>> apart;
  struct {
    int min = Int::Limits::min;
    int max = Int::Limits::max;
    int hole = Int::Limits::min;
  } cost_domain;
  std::vector<Values> expected;
};

struct Entry {
  const char *suite;
  const char *name;
  CU_TestFunc function;
};

std::vector<Entry> &registered() {
  static std::vector<Entry> entries;
  return entries;
}

} // namespace

void check_cases(const std::function<Case(Random &)> &make, int count, int threads) {
  int satisfiable = 0;
  for (int seed = 1; seed <= count; seed++) {
    Random random(seed);
    const Trial trial(make(random), random);
    satisfiable += trial.satisfiable() ? 1 : 0;
    if (!trial.passes(random, threads)) {
      std::cerr << "the case with seed " << seed << " fails\n";
      CU_FAIL("the solutions differ from the oracle's");
      return;
    }
  }
  CU_ASSERT(satisfiable > count / 4);
}

Test::Test(const char *suite, const char *name, CU_TestFunc function) noexcept {
  registered().push_back({suite, name, function});
}

} // namespace Harness

// Gecode's parallel engines use mutexes as signals, which ThreadSanitizer takes for a bad lock
// order. Data races stay reported, there too.
extern "C" __attribute__((visibility("default"))) const char *__tsan_default_suppressions() {
  return "deadlock:libgecodesearch";
}

int main(int argc, char **argv) {
  if (argc < 2 || CU_initialize_registry() != CUE_SUCCESS) {
    return 2;
  }
  CU_pSuite suite = CU_add_suite(argv[1], nullptr, nullptr);
  for (const auto &test : Harness::registered()) {
    if (std::strcmp(test.suite, argv[1]) == 0 &&
        (argc < 3 || std::strstr(test.name, argv[2]) != nullptr)) {
      CU_add_test(suite, test.name, test.function);
    }
  }
  CU_basic_set_mode(CU_BRM_VERBOSE);
  CU_basic_run_tests();
  const bool passed = CU_get_number_of_failures() == 0 && CU_get_number_of_asserts() > 0;
  CU_cleanup_registry();
  return passed ? 0 : 1;
}
