// Rules and objectives: an oracle for every form, the bound's strength, and bad arguments.
#include "harness.hh"

#include <pm_wct/rules.hh>

#include <algorithm>
#include <array>

using namespace Gecode;
using namespace Harness;
using PmWct::Expression;
using PmWct::on;
using PmWct::Rules;

// NOLINTBEGIN(bugprone-exception-escape): moving Gecode's argument arrays copies them.
namespace {

enum class Form {
  ASSIGNMENT,
  EXCESS,
  TIMED
};

/// The harness's variables are the machines, then an integer and a Boolean, then any starts.
struct Shop {
  Form form;
  int n;
  int m;
  IntArgs p;
  IntArgs w;

  /// Jobs are sorted by Smith's rule already.
  [[nodiscard]] std::optional<std::int64_t> cost(const Values &x) const {
    std::int64_t total = form == Form::EXCESS ? -PmWct::pm_wct_base(p, w, m) : 0;
    for (int j = 0; j < n; j++) {
      int start = form == Form::TIMED ? x[n + 2 + j] : 0;
      for (int i = 0; i < j; i++) {
        if (form != Form::TIMED) {
          start += x[i] == x[j] ? p[i] : 0;
        } else if (x[i] == x[j] &&
                   std::max(start, x[n + 2 + i]) < std::min(start + p[j], x[n + 2 + i] + p[i])) {
          return std::nullopt;
        }
      }
      total += std::int64_t{w[j]} * (start + p[j]);
    }
    return total;
  }

  void post(Space &home, IntVarArgs x, const IntVar &total, const Rules &rules) const {
    if (form == Form::ASSIGNMENT) {
      PmWct::pm_wct(home, p, w, x.slice(0, 1, n), total, rules);
    } else if (form == Form::EXCESS) {
      PmWct::pm_wct_excess(home, p, w, m, x.slice(0, 1, n), total, rules);
    } else {
      PmWct::pm_wct(home, p, w, x.slice(0, 1, n), x.slice(n + 2), total, rules);
    }
  }

  void branch(Space &home, IntVarArgs x, const IntVar &total) const {
    if (form == Form::ASSIGNMENT) {
      PmWct::branch(home, p, w, x.slice(0, 1, n), total);
    } else if (form == Form::EXCESS) {
      PmWct::branch_excess(home, p, w, m, x.slice(0, 1, n), total);
    } else {
      PmWct::branch(home, p, w, x.slice(0, 1, n), x.slice(n + 2), total);
    }
    Gecode::branch(home, x, INT_VAR_NONE(), INT_VAL_MIN());
  }
};

Shop random_shop(Random &random, Form form, int n, int m, int longest) {
  std::vector<std::pair<int, int>> jobs(n);
  for (auto &[p, w] : jobs) {
    p = random.between(1, longest);
    w = random.between(0, 9);
  }
  std::stable_sort(jobs.begin(), jobs.end(),
                   [](auto a, auto b) { return a.second * b.first > b.second * a.first; });
  Shop shop{form, n, m, {}, {}};
  for (const auto &[p, w] : jobs) {
    shop.p << p;
    shop.w << w;
  }
  return shop;
}

/// Has a weight for each job and machine, and then for the integer and the Boolean.
struct Weights {
  Weights(Random &random, const Shop &shop, int most) : n(shop.n), m(shop.m) {
    const int only = random.between(0, m);
    const bool by_time = random.one_in(3);
    for (int i = 0; i < n * m; i++) {
      const int weight = by_time ? shop.p[i / m] : random.between(-most / 3, most);
      all.push_back(only == m || i % m == only ? weight : 0);
    }
    for (int i = 0; i < 2; i++) {
      all.push_back(random.one_in(2) ? random.between(-most, most) : 0);
    }
  }

  [[nodiscard]] int value(const Values &x) const {
    int total = all[all.size() - 2] * x[n] + all.back() * x[n + 1];
    for (int j = 0; j < n; j++) {
      total += all[j * m + x[j] - 1];
    }
    return total;
  }

  [[nodiscard]] Expression expression(const IntVar &integer, const BoolVar &boolean) const {
    Expression total = all[all.size() - 2] * Expression(integer) + all.back() * Expression(boolean);
    for (int i = 0; i < n * m; i++) {
      total += all[i] * on(i / m, i % m + 1);
    }
    return total;
  }

  int n;
  int m;
  Values all;
};

struct Rule {
  Weights weights;
  IntRelType relation;
  int limit;

  [[nodiscard]] bool holds(const Values &x) const {
    const int value = weights.value(x);
    const bool may_equal = relation == IRT_EQ || relation == IRT_LQ || relation == IRT_GQ;
    const bool may_be_less = relation == IRT_NQ || relation == IRT_LQ || relation == IRT_LE;
    const bool may_be_more = relation == IRT_NQ || relation == IRT_GQ || relation == IRT_GR;
    return value == limit ? may_equal : value < limit ? may_be_less : may_be_more;
  }
};

Case random_case(Random &random) {
  const auto form = static_cast<Form>(random.between(0, 2));
  const bool timed = form == Form::TIMED;
  const int m = timed ? 2 : random.between(2, 3);
  const Shop shop = random_shop(random, form, random.between(1, timed ? 3 : 5), m, timed ? 2 : 9);
  Case test;
  Values witness;
  for (int j = 0; j < shop.n; j++) {
    test.domains.push_back(random.some_of(m == 2 ? Values{1, 2} : Values{1, 2, 3}, 90));
    witness.push_back(test.domains.back().back());
  }
  witness.insert(witness.end(), {2, 1});
  test.domains.insert(test.domains.end(), {{-1, 0, 2}, {0, 1}});
  test.domains.insert(test.domains.end(), timed ? shop.n : 0, {0, 1, 2, 3});
  std::vector<Rule> rules;
  for (int count = random.between(0, 3); count > 0; count--) {
    const Weights weights(random, shop, 6);
    const IntRelType relation =
        std::array{IRT_LQ, IRT_GQ, IRT_LE, IRT_GR, IRT_EQ, IRT_NQ}[random.between(0, 5)];
    const int shift = relation == IRT_LE ? 1 : relation == IRT_GR ? -1 : 0;
    rules.push_back({weights, relation, weights.value(witness) + shift});
  }
  const Weights fees(random, shop, 30);
  const int factor = random.between(-1, 3);
  const int scale = std::array{1, 1, 1, -1, 2}[random.between(0, 4)];
  const bool has_objective = !random.one_in(4);
  test.solution = [=](const Values &x) -> std::optional<std::int64_t> {
    const std::optional<std::int64_t> cost = shop.cost(x);
    if (!cost || !std::all_of(rules.begin(), rules.end(), [&](auto &r) { return r.holds(x); })) {
      return std::nullopt;
    }
    const std::int64_t objective = factor * *cost + fees.value(x);
    return !has_objective           ? cost
           : objective % scale == 0 ? std::optional(objective / scale)
                                    : std::nullopt;
  };
  const auto cost = std::make_shared<IntVar>();
  test.post = [=](Space &home, IntVarArgs x, const IntVar &total) {
    const BoolVar boolean(home, 0, 1);
    channel(home, boolean, x[shop.n + 1]);
    *cost = has_objective ? IntVar(home, 0, 100000) : total;
    Rules told(x.slice(0, 1, shop.n));
    for (const Rule &rule : rules) {
      told.post(home, rule.weights.expression(x[shop.n], boolean), rule.relation, rule.limit);
    }
    if (has_objective) {
      told.post_objective(home, factor * Expression(*cost) + fees.expression(x[shop.n], boolean),
                          total, scale);
    }
    shop.post(home, x, *cost, told);
  };
  test.branch = [=](Space &home, const IntVarArgs &x, const IntVar &) {
    shop.branch(home, x, *cost);
  };
  return test;
}

} // namespace

TEST(sequential, rules_keep_every_solution) {
  check_cases(random_case, 200);
}

TEST(parallel, rules_keep_every_solution_on_threads) {
  check_cases(random_case, 25, 3);
}

TEST(sequential, fees_are_proven_without_branching) {
  Random random(3);
  const Shop shop = random_shop(random, Form::ASSIGNMENT, 24, 3, 20);
  Model model(shop.n, 1, shop.m);
  Expression fees;
  for (int i = 0; i < shop.n * shop.m; i++) {
    fees += random.between(0, 60) * on(i / shop.m, i % shop.m + 1);
  }
  const IntVar cost(model, 0, Int::Limits::max);
  Rules rules(model.x);
  rules.post_objective(model, cost + fees, model.cost);
  PmWct::Options options;
  options.monitor = std::make_shared<PmWct::Monitor>();
  PmWct::pm_wct(model, shop.p, shop.w, model.x, cost, rules, options);
  PmWct::branch(model, shop.p, shop.w, model.x, cost);
  CU_ASSERT(model.status() == SS_BRANCH);
  const int root_bound = model.cost.min();
  const Outcome outcome = search(model, Engine::BEST);
  const int optimum = outcome.solutions.back().back();
  CU_ASSERT(root_bound <= optimum && root_bound > optimum - optimum / 200);
  CU_ASSERT(options.monitor->objective_bound >= root_bound);
  CU_ASSERT(options.monitor->objective_bound <= optimum);
  CU_ASSERT(outcome.nodes < 200);
}

TEST(sequential, an_assumed_rule_informs_the_bound) {
  Random random(4);
  const Shop shop = random_shop(random, Form::ASSIGNMENT, 20, 3, 20);
  const auto root_bound = [&](bool informs) {
    Model model(shop.n, 1, shop.m);
    count(model, model.x, 1, IRT_GQ, 16);
    Expression jobs;
    for (int j = 0; j < shop.n; j++) {
      jobs += on(j, 1);
    }
    Rules rules(model.x);
    rules.assume(jobs, IRT_GQ, informs ? 16 : 0);
    PmWct::pm_wct(model, shop.p, shop.w, model.x, model.cost, rules);
    CU_ASSERT(model.status() != SS_FAILED);
    return model.cost.min();
  };
  CU_ASSERT(root_bound(true) > root_bound(false) + root_bound(false) / 50);
}

TEST(sequential, a_rule_with_huge_numbers_is_scaled_or_left_out) {
  const IntArgs p({3, 4, 5});
  for (const std::int64_t odd : {0, 1}) {
    Model model(3, 1, 2);
    rel(model, model.x[0], IRT_NQ, model.x[1]);
    const std::int64_t huge = std::int64_t{1} << 61;
    Rules rules(model.x);
    rules.assume(huge * on(0, 1) + (huge + odd) * on(1, 1), IRT_LQ, huge + odd);
    PmWct::pm_wct(model, p, p, model.x, model.cost, rules);
    PmWct::branch(model, p, p, model.x, model.cost);
    CU_ASSERT_EQUAL(search(model, Engine::ALL).solutions.size(), 4);
  }
}

TEST(sequential, bad_rules_name_their_cause) {
  Model model(2, 1, 2);
  Rules rules(model.x);
  const auto says = [](const std::function<void()> &action, const char *cause) {
    return message_of<Int::OutOfLimits>(action).find(cause) != std::string::npos;
  };
  CU_ASSERT(says([&] { rules.post(model, on(2, 1), IRT_EQ, 0); }, "no job 2"));
  CU_ASSERT(says([&] { rules.assume(on(-1, 1), IRT_EQ, 0); }, "no job -1"));
  CU_ASSERT(says([&] { rules.assume_objective(on(0, 1), model.cost, 0); }, "scale is 0"));
  CU_ASSERT(says([&] { rules.assume_objective(on(0, 1), IntVar()); }, "not initialised"));
  CU_ASSERT(says([&] { rules.assume(IntVar(), IRT_EQ, 0); }, "not initialised"));
  CU_ASSERT(says([&] { rules.post(model, INT64_MAX * on(0, 1), IRT_EQ, 0); }, "Gecode's integers"));
  CU_ASSERT(says([&] { rules.assume(2 * (INT64_MAX * on(0, 1)), IRT_EQ, 0); }, "64 bits"));
  const IntArgs p({1, 2});
  const std::string message = message_of<Int::ArgumentSizeMismatch>([&] {
    PmWct::pm_wct(model, p, p, {model.x[1], model.x[0]}, model.cost, rules);
  });
  CU_ASSERT(message.find("other machine variables") != std::string::npos);
}
// NOLINTEND(bugprone-exception-escape)
