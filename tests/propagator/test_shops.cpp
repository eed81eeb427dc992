// Shops, costs over time and links between jobs: an oracle for every form, and bad arguments.
#include "harness.hh"

#include <pm_wct/shop.hh>

#include <algorithm>
#include <array>

using namespace Gecode;
using namespace Harness;
using PmWct::by_start;
using PmWct::Expression;
using PmWct::on;
using PmWct::Piece;
using PmWct::Rules;
using PmWct::Task;

// NOLINTBEGIN(bugprone-exception-escape): moving Gecode's argument arrays copies them.
namespace {

enum class Form {
  ASSIGNMENT,
  TIMED,
  OPTIONAL, ///< with `m`; a job's machine is 1 if it runs, and otherwise 0
  ANONYMOUS ///< with `m`; each job's machine is 1
};

/// The harness's variables are the machines, and then any starts.
struct Plant {
  Plant(Random &random, Form kind, int jobs) : form(kind), n(jobs), m(random.between(1, 2)) {
    if (form == Form::OPTIONAL || form == Form::ANONYMOUS) {
      values = form == Form::OPTIONAL ? Values{0, 1} : Values{1};
      shop.absent = form == Form::OPTIONAL ? std::optional(0) : std::nullopt;
    } else {
      values = form == Form::TIMED ? Values{4, -1} : Values{4, -1, 0};
      shop.machines = random.one_in(4) ? IntArgs() : IntArgs(values);
      if (random.one_in(2)) {
        shop.absent = std::array{-1, 2, 7}[random.between(0, 2)];
        values.insert(values.end(), shop.absent == -1 ? 0 : 1, *shop.absent);
      }
    }
    shop.p = random.numbers(n * std::max(shop.machines.size(), 1), random.between(0, 1), 3);
    shop.w = random.numbers(n, 0, 5);
    if (shop.machines.size() > 0 && n > 0 && random.one_in(4)) {
      shop.p[random.between(0, shop.p.size() - 1)] = random.one_in(2) ? 40 : 1000;
    }
  }

  [[nodiscard]] bool runs(const Values &x, int j) const {
    return x[j] != shop.absent;
  }

  [[nodiscard]] int time(const Values &x, int j) const {
    const int width = shop.machines.size();
    const auto column = std::find(values.begin(), values.end(), x[j]) - values.begin();
    return !runs(x, j) ? 0 : shop.p[width == 0 ? j : j * width + static_cast<int>(column)];
  }

  [[nodiscard]] std::optional<std::int64_t> cost(const Values &x) const {
    std::int64_t total = 0;
    for (int j = 0; j < n; j++) {
      int others = 0;
      for (int i = 0; i < n && runs(x, j); i++) {
        if (form == Form::ASSIGNMENT) {
          total +=
              i < j && x[i] == x[j] ? std::min(shop.w[i] * time(x, j), shop.w[j] * time(x, i)) : 0;
        } else if (i != j && x[i] == x[j] && time(x, j) > 0) {
          others += x[n + i] <= x[n + j] && x[n + j] < x[n + i] + time(x, i) ? 1 : 0;
        }
      }
      const std::int64_t start = form == Form::ASSIGNMENT || !runs(x, j) ? 0 : x[n + j];
      if (start < 0 || others >= (form == Form::TIMED ? 1 : m)) {
        return std::nullopt;
      }
      total += shop.w[j] * (start + time(x, j));
    }
    return total;
  }

  [[nodiscard]] std::vector<Values> domains(Random &random) const {
    std::vector<Values> all(form == Form::ASSIGNMENT ? n : 2 * n);
    for (int j = 0; j < static_cast<int>(all.size()); j++) {
      all[j] = j < n ? random.some_of(values, 85) : random.some_of({-1, 0, 1, 2, 3, 5}, 75);
    }
    return all;
  }

  Form form;
  int n;
  int m;
  Values values;
  PmWct::Shop shop;
};

/// A plant's variables in one space.
struct Posted {
  Posted(Space &home, const Plant &given, IntVarArgs x, const IntVar &total)
      : plant(given), machine(x.slice(0, 1, plant.n)),
        start(x.size() > plant.n ? x.slice(plant.n, 1, plant.n) : IntVarArgs()), cost(total) {
    for (int j = 0; j < plant.n && plant.form == Form::OPTIONAL; j++) {
      runs << BoolVar(home, 0, 1);
      channel(home, runs[j], machine[j]);
    }
  }

  [[nodiscard]] std::unique_ptr<Rules> rules(Space &home) const {
    return plant.form == Form::OPTIONAL
               ? std::make_unique<Rules>(home, runs, start)
               : std::make_unique<Rules>(plant.form == Form::ANONYMOUS ? IntVarArgs() : machine,
                                         start, plant.shop.absent);
  }

  /// Takes rules, options, both or neither.
  template <class... More> void post(Space &home, const More &...more) const {
    const PmWct::Shop &shop = plant.shop;
    if (plant.form == Form::ASSIGNMENT) {
      PmWct::pm_wct(home, shop, machine, cost, more...);
    } else if (plant.form == Form::TIMED) {
      PmWct::pm_wct(home, shop, machine, start, cost, more...);
    } else if (plant.form == Form::OPTIONAL) {
      PmWct::pm_wct(home, shop.p, shop.w, plant.m, runs, start, cost, more...);
    } else {
      PmWct::pm_wct(home, shop.p, shop.w, plant.m, start, cost, more...);
    }
  }

  void branch(Space &home) const {
    const PmWct::Shop &shop = plant.shop;
    if (plant.form == Form::ASSIGNMENT) {
      PmWct::branch(home, shop, machine, cost);
    } else if (plant.form == Form::TIMED) {
      PmWct::branch(home, shop, machine, start, cost);
    } else if (plant.form == Form::OPTIONAL) {
      PmWct::branch(home, shop.p, shop.w, plant.m, runs, start, cost);
    } else {
      PmWct::branch(home, shop.p, shop.w, plant.m, start, cost);
    }
  }

  Plant plant;
  IntVarArgs machine;
  IntVarArgs start;
  BoolVarArgs runs;
  IntVar cost;
};

Case shop_case(Random &random) {
  const auto form = static_cast<Form>(random.between(0, 2));
  const Plant plant(random, form, random.between(0, form == Form::ASSIGNMENT ? 5 : 3));
  const PmWct::Options options(
      std::array{IPL_DEF, IPL_DEF, IPL_VAL, IPL_DOM}[random.between(0, 3)]);
  const bool propagates_first = random.one_in(2);
  const auto posted = std::make_shared<std::optional<Posted>>();
  return {plant.domains(random), [=](const Values &x) { return plant.cost(x); },
          [=](Space &home, const IntVarArgs &x, const IntVar &cost) {
            posted->emplace(home, plant, x, cost).post(home, options);
          },
          [=](Space &home, const IntVarArgs &, const IntVar &) {
            if (propagates_first) {
              (void)home.status();
            }
            (*posted)->branch(home);
          }};
}

struct Curve {
  Curve(Random &random, const Plant &plant, int own) : job(own), weight(random.between(-2, 3)) {
    if (job < plant.n && plant.form != Form::ANONYMOUS && random.one_in(3)) {
      const int value = plant.values[random.between(0, 1)];
      machine = value == plant.shop.absent ? std::nullopt : std::optional(value);
    }
    for (int first = random.between(-2, 2); first < 6; first += random.between(1, 2)) {
      pieces.push_back(
          {first, first + random.between(0, 3), random.between(-9, 9), random.between(-4, 4)});
      first = pieces.back().last;
    }
    pieces.back().last = random.one_in(2) ? Piece().last : pieces.back().last;
  }

  [[nodiscard]] std::int64_t value(const Plant &plant, const Values &x) const {
    const int start = x[plant.n + job];
    const bool counts = job >= plant.n || (machine ? x[job] == machine : plant.runs(x, job));
    for (const Piece &piece : pieces) {
      if (counts && piece.first <= start && start <= piece.last) {
        return weight * (piece.value + piece.slope * (start - piece.first));
      }
    }
    return 0;
  }

  [[nodiscard]] Expression expression() const {
    return weight * (machine ? by_start(job, *machine, pieces) : by_start(job, pieces));
  }

  int job;
  int weight;
  std::optional<int> machine;
  std::vector<Piece> pieces;
};

/// Holds whatever the jobs' machines are: each is told to the bound, and posted by Gecode's means.
/// Any last two variables are the starts of a stage with one machine.
struct Links {
  Links(Random &random, const Plant &plant, bool has_stage)
      : stage(random.numbers(has_stage ? 2 : 0, 1, 2)), before(random.between(0, plant.n - 1)),
        after(has_stage ? plant.n : (before + 1) % plant.n), lag(random.between(-5, 0)),
        capacity(random.between(1, 3)) {
    for (int job = random.between(0, 3); job < plant.n + stage.size(); job++) {
      tasks.push_back(
          {job, random.between(-1, 1), random.between(1, 2), random.between(1, capacity)});
    }
  }

  [[nodiscard]] bool hold(const Plant &plant, const Values &x) const {
    const int *start = &x[plant.n];
    const auto fits = [&](const Task &task) {
      int used = 0;
      for (const Task &other : tasks) {
        const int since = start[task.job] + task.offset - start[other.job] - other.offset;
        used += since >= 0 && since < other.length ? other.demand : 0;
      }
      return used <= capacity;
    };
    const int gap = stage.size() == 0 ? 0 : start[plant.n + 1] - start[plant.n];
    return start[before] + plant.time(x, before) + lag <= start[after] &&
           (stage.size() == 0 || gap >= stage[0] || -gap >= stage[1]) &&
           std::all_of(tasks.begin(), tasks.end(), fits);
  }

  void post(Space &home, const Plant &plant, IntVarArgs x, Rules &rules) const {
    IntVarArgs start = x.slice(plant.n);
    if (stage.size() > 0) {
      IntVarArgs own = start.slice(plant.n);
      CU_ASSERT_EQUAL(rules.assume_stage(stage, 1, own), plant.n);
      unshare(home, own);
      unary(home, own, stage);
    }
    Expression end = start[before];
    for (const int value : plant.values) {
      const int time = plant.time(Values(plant.n, value), before);
      end += plant.form == Form::ANONYMOUS ? Expression(time) : time * on(before, value);
    }
    Rules(x.slice(0, 1, plant.n)).post(home, end + lag, IRT_LQ, start[after]);
    rules.assume_precedence(before, after, lag);
    IntVarArgs begins;
    IntArgs lengths;
    IntArgs demands;
    for (const Task &task : tasks) {
      begins << IntVar(home, -9, 9);
      linear(home, {1, -1}, IntVarArgs{begins[begins.size() - 1], start[task.job]}, IRT_EQ,
             task.offset);
      lengths << task.length;
      demands << task.demand;
    }
    if (tasks.size() > 1) {
      cumulative(home, capacity, begins, lengths, demands, IPL_BASIC);
    }
    rules.assume_resource(tasks, capacity);
  }

  IntArgs stage;
  int before;
  int after;
  int lag;
  int capacity;
  std::vector<Task> tasks;
};

Case curve_case(Random &random) {
  const bool has_stage = random.one_in(4);
  const Plant plant(random, static_cast<Form>(random.between(1, 3)), has_stage ? 2 : 3);
  const std::optional<Links> links =
      has_stage || random.one_in(2) ? std::optional(Links(random, plant, has_stage)) : std::nullopt;
  std::vector<Curve> curves;
  for (int count = random.between(0, 4); count > 0; count--) {
    curves.emplace_back(random, plant, random.between(0, plant.n + (has_stage ? 1 : -1)));
  }
  const Curve limited(random, plant, 0);
  const int limit = random.one_in(3) ? random.between(0, 9) : 999;
  const int factor = random.between(-1, 2);
  const int reward = plant.form == Form::ANONYMOUS ? 0 : random.between(0, 30);
  Case test{plant.domains(random), {}, {}, {}};
  test.domains.insert(test.domains.end(), has_stage ? 2 : 0, {0, 2, 3, 4});
  test.solution = [=](const Values &x) -> std::optional<std::int64_t> {
    const std::optional<std::int64_t> cost = plant.cost(x);
    if (!cost || (links && !links->hold(plant, x)) || limited.value(plant, x) > limit) {
      return std::nullopt;
    }
    std::int64_t total = factor * *cost - (x[1] == plant.values.back() ? reward : 0);
    for (const Curve &curve : curves) {
      total += curve.value(plant, x);
    }
    return total;
  };
  const auto posted = std::make_shared<std::optional<Posted>>();
  test.post = [=](Space &home, const IntVarArgs &x, const IntVar &total) {
    const Posted &own = posted->emplace(home, plant, x, IntVar(home, 0, 100'000));
    const std::unique_ptr<Rules> rules = own.rules(home);
    if (links && !home.failed()) {
      links->post(home, plant, x, *rules);
    }
    Expression objective = factor * Expression(own.cost);
    objective -= reward == 0 ? Expression() : reward * on(1, plant.values.back());
    for (const Curve &curve : curves) {
      objective += curve.expression();
    }
    if (home.failed()) {
      return;
    }
    rules->post(home, limited.expression(), IRT_LQ, limit);
    rules->post_objective(home, objective, total);
    own.post(home, *rules);
  };
  test.branch = [=](Space &home, const IntVarArgs &x, const IntVar &) {
    (*posted)->branch(home);
    Gecode::branch(home, x, INT_VAR_NONE(), INT_VAL_MIN());
  };
  return test;
}

template <class Exception> bool says(const char *cause, const std::function<void()> &action) {
  return message_of<Exception>(action).find(cause) != std::string::npos;
}

} // namespace

TEST(sequential, shops_keep_every_solution) {
  check_cases(shop_case, 150);
}

TEST(sequential, curves_and_links_keep_every_solution) {
  check_cases(curve_case, 120);
}

TEST(parallel, shops_and_curves_keep_every_solution_on_threads) {
  check_cases(shop_case, 12, 3);
  check_cases(curve_case, 12, 3);
}

TEST(sequential, due_dates_are_proven_in_few_nodes) {
  Random random(5);
  const IntArgs p = random.numbers(14, 1, 12);
  Model model(p.size(), 0, 120);
  Expression tardiness;
  for (int j = 0; j < p.size(); j++) {
    tardiness += by_start(j, {{random.between(0, 20), Int::Limits::max, 0, random.between(1, 9)}});
  }
  const IntVar cost(model, 0, Int::Limits::max);
  Rules rules({}, model.x);
  rules.post_objective(model, tardiness, model.cost);
  PmWct::pm_wct(model, p, p, 2, model.x, cost, rules);
  PmWct::branch(model, p, p, 2, model.x, cost);
  const Outcome outcome = search(model, Engine::BEST);
  CU_ASSERT(!outcome.solutions.empty() && outcome.solutions.back().back() > 0);
  CU_ASSERT(outcome.nodes < 500);
}

TEST(sequential, bad_shops_name_their_cause) {
  Model model(2, 1, 2);
  const auto post = [&](const PmWct::Shop &shop) {
    return [&model, shop] { PmWct::pm_wct(model, shop, model.x, model.cost); };
  };
  CU_ASSERT(says<Int::ArgumentSizeMismatch>("p has 3 entries", post({{1, 2, 3}, {1, 2}, {1, 2}})));
  CU_ASSERT(says<Int::ArgumentSizeMismatch>("machine", post({{1, 2}, {1}, {1, 2}})));
  CU_ASSERT(says<Int::OutOfLimits>("p[2] is negative", post({{1, 2, -3, 4}, {1, 2}, {1, 2}})));
  CU_ASSERT(says<Int::OutOfLimits>("w[1] is negative", post({{1, 2, 3, 4}, {1, -2}, {1, 2}})));
  CU_ASSERT(says<Int::ArgumentSame>("two columns", post({{1, 2, 3, 4}, {1, 2}, {1, 1}})));
  CU_ASSERT(
      says<Int::OutOfLimits>("does not fit", post({{90000, 80000, 1, 2}, {90000, 1}, {1, 2}})));
  const PmWct::Shop shop{{1, 2}, {1, 2}, {}, 1};
  const BoolVarArgs runs(model, 2, 0, 1);
  const IntVarArgs start(model, 2, 0, 9);
  using Mismatch = Int::ArgumentSizeMismatch;
  CU_ASSERT(says<Mismatch>("start", [&] { pm_wct(model, shop, model.x, {start[0]}, model.cost); }));
  CU_ASSERT(says<Mismatch>("start", [&] { branch(model, shop, model.x, {start[0]}, model.cost); }));
  CU_ASSERT(says<Mismatch>("another absent value", [&] {
    pm_wct(model, shop, model.x, start, model.cost, Rules(model.x, start));
  }));
  CU_ASSERT(says<Mismatch>(
      "runs", [&] { PmWct::pm_wct(model, shop.p, shop.w, 1, {runs[0]}, start, model.cost); }));
  CU_ASSERT(says<Mismatch>("other variables", [&] {
    pm_wct(model, shop.p, shop.w, 1, runs, start, model.cost,
           Rules(model, {runs[1], runs[0]}, start));
  }));
  CU_ASSERT(says<Int::OutOfLimits>(
      "machine", [&] { PmWct::pm_wct(model, shop.p, shop.w, 0, runs, start, model.cost); }));
}

TEST(sequential, bad_curves_and_links_name_their_cause) {
  Model model(2, 0, 9);
  Rules rules({}, model.x);
  const auto refuses = says<Int::OutOfLimits>;
  CU_ASSERT(refuses("piece 0 is empty", [] { by_start(0, {{3, 2}}); }));
  CU_ASSERT(refuses("piece 1", [] { by_start(0, {{0, 4}, {4, 6}}); }));
  CU_ASSERT(refuses("no start of job 2", [&] { rules.assume(by_start(2, {}), IRT_EQ, 0); }));
  CU_ASSERT(refuses("no job 0", [&] { rules.assume(by_start(0, 1, {}), IRT_EQ, 0); }));
  CU_ASSERT(refuses("Gecode's integers", [&] {
    rules.post(model, by_start(0, {{0, 9, 0, INT64_MAX}}), IRT_EQ, 0);
  }));
  CU_ASSERT(refuses("no start of job -1", [&] { rules.assume_precedence(0, -1); }));
  CU_ASSERT(refuses("no start of job 2", [&] { rules.assume_resource({{2, 0, 1}}, 1); }));
  CU_ASSERT(refuses("negative", [&] { rules.assume_resource({{0, 0, -1}}, 1); }));
  CU_ASSERT(refuses("needs a machine", [&] { rules.assume_stage({1, 1}, 0, model.x); }));
  CU_ASSERT(says<Int::ArgumentSizeMismatch>("start", [&] { rules.assume_stage({1}, 1, model.x); }));
}
// NOLINTEND(bugprone-exception-escape)
