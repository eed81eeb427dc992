// The post functions that take rules or a shop.
#include "rules/hooks.hh"
#include "rules/route.hh"
#include "shop/check.hh"

namespace PmWct {
namespace Ruled {
namespace {

using namespace Gecode;

constexpr const char *PM_WCT = "PmWct::pm_wct";

template <class Variables>
bool are_same(const Variables &given, const Variables &stated, int count) {
  const auto is_same = [](const auto &a, const auto &b) { return a.varimp() == b.varimp(); };
  return given.size() == count && stated.size() >= count &&
         std::equal(given.begin(), given.end(), stated.begin(), is_same);
}

/// Takes no `machine` in the forms that lack it, and likewise no `start`.
void check_variables(const char *name, const IntArgs &w, const IntVarArgs *machine,
                     const IntVarArgs *start, const Statement &statement,
                     std::optional<int> absent = {}) {
  check_size(name, w, "machine", machine == nullptr ? w.size() : machine->size(), "w");
  check_size(name, w, "start", start == nullptr ? w.size() : start->size(), "w");
  int starts = statement.start.size();
  for (const Statement::Stage &stage : statement.stages) {
    starts -= static_cast<int>(stage.p.size());
  }
  if (!are_same(machine == nullptr ? IntVarArgs() : *machine, statement.machine,
                statement.machine.size())) {
    refuse<Int::ArgumentSizeMismatch>(name, "the rules are for other machine variables");
  }
  if (starts > 0 && (start == nullptr || !are_same(*start, statement.start, starts) ||
                     statement.absent != absent)) {
    refuse<Int::ArgumentSizeMismatch>(name,
                                      "the rules are for other starts, or another absent value");
  }
}

void post_plain(Home home, const IntArgs &p, const IntArgs &w, const IntVarArgs &machine,
                const IntVarArgs *start, const IntVar &cost, const Statement &statement,
                const Options &options) {
  const Durations durations(PM_WCT, {p, w});
  post(home, {PM_WCT, durations, machine, start == nullptr ? IntVarArgs() : *start, cost},
       statement, options, [&](const Options &chosen) {
         start == nullptr ? pm_wct(home, p, w, machine, cost, chosen)
                          : pm_wct(home, p, w, machine, *start, cost, chosen);
       });
}

void post_shop(Home home, const Shop &shop, const IntVarArgs &machine, const IntVarArgs *start,
               const IntVar &cost, const Statement &statement, const Options &options) {
  const auto durations = std::make_shared<const Durations>(PM_WCT, shop);
  check_variables(PM_WCT, shop.w, &machine, start, statement, shop.absent);
  durations->restrict(home, machine);
  GECODE_POST;
  check_bounded(PM_WCT, machine);
  if (const std::optional<IntArgs> p = durations->if_plain(machine)) {
    post_plain(home, *p, shop.w, machine, start, cost, statement, options);
    return;
  }
  const IntVarArgs starts = start == nullptr ? IntVarArgs() : *start;
  post(home, {PM_WCT, *durations, machine, starts, cost}, statement, options,
       [&](const Options & /*chosen*/) {
         post_check(home, PM_WCT, durations, machine, starts, cost, true);
       });
}

void check_machine_count(int m) {
  check_status(PM_WCT, m < 1 ? PM_WCT_ERROR_NO_MACHINES : PM_WCT_OK);
}

/// Gecode refuses a task whose end might not fit its integers.
void post_optional_cumulative(Home home, const IntArgs &p, int m, const IntVarArgs &runs,
                              const IntVarArgs &start) {
  IntVarArgs starts;
  IntArgs lengths;
  BoolVarArgs present;
  for (int j = 0; j < p.size(); j++) {
    if (p[j] > 0 && runs[j].max() > 0) {
      GECODE_ME_FAIL(Int::IntView(start[j]).lq(home, Int::Limits::max - p[j]));
      starts << start[j];
      lengths << p[j];
      present << BoolVar(home, 0, 1);
      channel(home, present[present.size() - 1], runs[j]);
    }
  }
  unshare(home, starts);
  if (starts.size() > m) {
    cumulative(home, m, starts, lengths, IntArgs::create(starts.size(), 1, 0), present, IPL_BASIC);
  }
}

} // namespace

void post_optional(Home home, const IntArgs &p, const IntArgs &w, int m, const IntVarArgs &runs,
                   const IntVarArgs &start, const IntVar &cost, const Rules &rules,
                   const Options &options) {
  const auto durations = std::make_shared<const Durations>(PM_WCT, Shop{p, w, {}, 0});
  check_variables(PM_WCT, w, &runs, &start, Statement::of(rules), 0);
  check_machine_count(m);
  dom(home, runs, 0, 1);
  GECODE_POST;
  const bool is_plain = durations->if_plain(runs).has_value();
  Options chosen = options;
  chosen.warm_start.machine.clear();
  post(home, {PM_WCT, *durations, runs, start, cost, 0, m}, Statement::of(rules), chosen,
       [&](const Options &own) {
         if (is_plain) {
           pm_wct(home, p, w, m, start, cost, own);
         } else {
           post_check(home, PM_WCT, durations, runs, start, cost, false);
           post_optional_cumulative(home, p, m, runs, start);
         }
       });
}

} // namespace Ruled

using Gecode::BoolVarArgs;
using Gecode::Home;
using Gecode::IntArgs;
using Gecode::IntVar;
using Gecode::IntVarArgs;
using Ruled::PM_WCT;
using Ruled::Statement;

void pm_wct(Home home, const IntArgs &p, const IntArgs &w, const IntVarArgs &machine, IntVar cost,
            const Rules &rules, const Options &options) {
  Ruled::post_shop(home, {p, w}, machine, nullptr, cost, Statement::of(rules), options);
}

void pm_wct(Home home, const IntArgs &p, const IntArgs &w, const IntVarArgs &machine,
            const IntVarArgs &start, IntVar cost, const Rules &rules, const Options &options) {
  Ruled::post_shop(home, {p, w}, machine, &start, cost, Statement::of(rules), options);
}

void pm_wct(Home home, const IntArgs &p, const IntArgs &w, int m, const IntVarArgs &start,
            IntVar cost, const Rules &rules, const Options &options) {
  const Durations durations(PM_WCT, {p, w});
  Ruled::check_variables(PM_WCT, w, nullptr, &start, Statement::of(rules));
  Ruled::check_machine_count(m);
  Ruled::post(home, {PM_WCT, durations, IntVarArgs(home, w.size(), 1, 1), start, cost, 0, m},
              Statement::of(rules), options,
              [&](const Options &chosen) { pm_wct(home, p, w, m, start, cost, chosen); });
}

void pm_wct_excess(Home home, const IntArgs &p, const IntArgs &w, int m, const IntVarArgs &machine,
                   IntVar excess, const Rules &rules, const Options &options) {
  const char *name = "PmWct::pm_wct_excess";
  const JobArguments jobs(name, p, w);
  const pm_wct_instance instance = jobs.on(m);
  std::int64_t base = 0;
  check_status(name, ::pm_wct_base(&instance, &base));
  Ruled::check_variables(name, w, &machine, nullptr, Statement::of(rules));
  Gecode::dom(home, machine, 1, std::min(m, Gecode::Int::Limits::max));
  Ruled::post(home, {name, Durations(name, {p, w}), machine, {}, excess, base},
              Statement::of(rules), options, [&](const Options &chosen) {
                pm_wct_excess(home, p, w, m, machine, excess, chosen);
              });
}

void pm_wct(Home home, const Shop &shop, const IntVarArgs &machine, IntVar cost, const Rules &rules,
            const Options &options) {
  Ruled::post_shop(home, shop, machine, nullptr, cost, Statement::of(rules), options);
}

void pm_wct(Home home, const Shop &shop, const IntVarArgs &machine, IntVar cost,
            const Options &options) {
  pm_wct(home, shop, machine, cost, Rules(machine), options);
}

void pm_wct(Home home, const Shop &shop, const IntVarArgs &machine, const IntVarArgs &start,
            IntVar cost, const Rules &rules, const Options &options) {
  Ruled::post_shop(home, shop, machine, &start, cost, Statement::of(rules), options);
}

void pm_wct(Home home, const Shop &shop, const IntVarArgs &machine, const IntVarArgs &start,
            IntVar cost, const Options &options) {
  pm_wct(home, shop, machine, start, cost, Rules(machine), options);
}

void pm_wct(Home home, const IntArgs &p, const IntArgs &w, int m, const BoolVarArgs &runs,
            const IntVarArgs &start, IntVar cost, const Rules &rules, const Options &options) {
  const Statement &statement = Statement::of(rules);
  check_size(PM_WCT, p, "runs", runs.size());
  if (!Ruled::are_same(runs, statement.runs, statement.runs.size())) {
    refuse<Gecode::Int::ArgumentSizeMismatch>(PM_WCT, "the rules are for other variables");
  }
  Ruled::post_optional(home, p, w, m, statement.machine, start, cost, rules, options);
}

void pm_wct(Home home, const IntArgs &p, const IntArgs &w, int m, const BoolVarArgs &runs,
            const IntVarArgs &start, IntVar cost, const Options &options) {
  pm_wct(home, p, w, m, runs, start, cost, Rules(home, runs, start), options);
}

} // namespace PmWct
