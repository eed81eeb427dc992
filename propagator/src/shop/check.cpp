// Bounds each job's part of the cost, given the jobs whose machines are known. Once all are, and
// their starts too, the two bounds meet.
#include "shop/check.hh"

#include "wide.hh"

#include <map>

namespace PmWct {
namespace {

using namespace Gecode;
using Int::IntView;

/// A job with more machines is not bounded on each.
constexpr std::int64_t MOST_VALUES = 1024;

/// The jobs that a machine is known to run, in its Smith order.
class Queue {
public:
  struct Job {
    Wide p;
    Wide w;
  };

  void add(Job job) {
    jobs.push_back(job);
  }

  /// Returns their cost. No job may be added afterwards.
  Wide close() {
    std::sort(jobs.begin(), jobs.end(), goes_first);
    Wide cost = 0;
    for (const Job &job : jobs) {
      before.push_back({before.back().p + job.p, before.back().w + job.w});
      cost += job.w * before.back().p;
    }
    return cost;
  }

  /// What one more job would add. It adds at least as much to any larger queue.
  [[nodiscard]] Wide cost_of(Job job) const {
    const Job &ahead =
        before[std::lower_bound(jobs.begin(), jobs.end(), job, goes_first) - jobs.begin()];
    return job.p == 0 ? 0 : job.w * (ahead.p + job.p) + job.p * (before.back().w - ahead.w);
  }

private:
  static bool goes_first(const Job &a, const Job &b) {
    return a.w * b.p > b.w * a.p;
  }

  std::vector<Job> jobs;
  std::vector<Job> before{{0, 0}};
};

class Check : public Propagator {
public:
  Check(Home home, std::shared_ptr<const Durations> times, const IntVarArgs &machine_views,
        const IntVarArgs &start_views, IntView cost_view, bool keeps_apart)
      : Propagator(home), durations(std::move(times)), machine(home, machine_views),
        start(home, start_views), total(cost_view), exclusive(keeps_apart) {
    home.notice(*this, AP_DISPOSE);
    machine.subscribe(home, *this, Int::PC_INT_DOM);
    start.subscribe(home, *this, Int::PC_INT_BND);
    total.subscribe(home, *this, Int::PC_INT_BND);
    IntView::schedule(home, *this, Int::ME_INT_DOM);
  }

  ExecStatus propagate(Space &home, const ModEventDelta & /*delta*/) override {
    const bool decided = machine.assigned() && start.assigned();
    const Wide before = size();
    for (int j = 0; j < start.size(); j++) {
      GECODE_ES_CHECK(start_from_zero(home, j));
    }
    GECODE_ES_CHECK(bound_cost(home));
    if (exclusive) {
      GECODE_ES_CHECK(keep_apart(home));
    }
    return decided ? home.ES_SUBSUMED(*this) : size() < before ? ES_NOFIX : ES_FIX;
  }

  [[nodiscard]] PropCost cost(const Space & /*home*/,
                              const ModEventDelta & /*delta*/) const override {
    return PropCost::quadratic(PropCost::LO, machine.size());
  }

  void reschedule(Space &home) override {
    IntView::schedule(home, *this, Int::ME_INT_DOM);
  }

  Actor *copy(Space &home) override {
    return new (home) Check(home, *this);
  }

  std::size_t dispose(Space &home) override {
    home.ignore(*this, AP_DISPOSE);
    machine.cancel(home, *this, Int::PC_INT_DOM);
    start.cancel(home, *this, Int::PC_INT_BND);
    total.cancel(home, *this, Int::PC_INT_BND);
    std::destroy_at(&durations);
    (void)Propagator::dispose(home);
    return sizeof(*this);
  }

private:
  using Queues = std::unordered_map<int, Queue>;

  Check(Space &home, Check &other)
      : Propagator(home, other), durations(other.durations), exclusive(other.exclusive) {
    machine.update(home, other.machine);
    start.update(home, other.start);
    total.update(home, other.total);
  }

  /// Falls with every change that could let it prune more.
  [[nodiscard]] Wide size() const {
    Wide sum = Wide{total.max()} - total.min();
    for (const IntView view : machine) {
      sum += view.size();
    }
    for (const IntView view : start) {
      sum += Wide{view.max()} - view.min();
    }
    return sum;
  }

  ExecStatus start_from_zero(Space &home, int job) {
    if (!durations->may_be_absent(machine[job])) {
      GECODE_ME_CHECK(start[job].gq(home, 0));
    } else if (start[job].max() < 0) {
      GECODE_ME_CHECK(machine[job].eq(home, *durations->absent));
    }
    return ES_OK;
  }

  [[nodiscard]] Wide least_part(const Queues &queues, int job, int value) const {
    const Queue::Job own{durations->on(job, value), durations->runs(value) ? durations->w[job] : 0};
    if (start.size() > 0) {
      return own.w * (std::max(start[job].min(), 0) + own.p);
    }
    const auto queue = queues.find(value);
    return queue == queues.end() ? own.w * own.p : queue->second.cost_of(own);
  }

  [[nodiscard]] Wide least_part(const Queues &queues, int job) const {
    if (machine[job].size() > MOST_VALUES) {
      const bool runs = !durations->may_be_absent(machine[job]);
      return runs ? durations->w[job] * Wide{durations->range(job, machine[job]).first} : 0;
    }
    Wide least = -1;
    for (Int::ViewValues<IntView> value(machine[job]); value(); ++value) {
      const Wide own = least_part(queues, job, value.val());
      least = least < 0 ? own : std::min(least, own);
    }
    return least;
  }

  /// Without start times: as if all open jobs came first.
  [[nodiscard]] Wide greatest_cost(Wide known) const {
    Wide open_time = 0;
    Wide open_weight = 0;
    Wide all_time = 0;
    Wide all_weight = 0;
    for (int j = 0; j < machine.size(); j++) {
      const bool may_run = !machine[j].assigned() || durations->runs(machine[j].val());
      const Wide p = durations->range(j, machine[j]).second;
      const Wide w = may_run ? durations->w[j] : 0;
      known += start.size() > 0 ? w * (std::max(start[j].max(), 0) + p) : 0;
      open_time += machine[j].assigned() ? 0 : p;
      open_weight += machine[j].assigned() ? 0 : w;
      all_time += p;
      all_weight += w;
    }
    return start.size() > 0 ? known : known + open_weight * all_time + open_time * all_weight;
  }

  ExecStatus prune_job(Space &home, const Queues &queues, int job, Wide most) {
    std::vector<int> dear;
    for (Int::ViewValues<IntView> value(machine[job]);
         machine[job].size() <= MOST_VALUES && value(); ++value) {
      if (least_part(queues, job, value.val()) > most) {
        dear.push_back(value.val());
      }
    }
    for (const int value : dear) {
      GECODE_ME_CHECK(machine[job].nq(home, value));
    }
    if (start.size() > 0 && durations->w[job] > 0 && !durations->may_be_absent(machine[job])) {
      const Wide last = most / durations->w[job] - durations->range(job, machine[job]).first;
      GECODE_ME_CHECK(start[job].lq(home, within_64_bits(last)));
    }
    return ES_OK;
  }

  /// Whether the cost is the start of a job that adds to it. Its least value then rises at least as
  /// fast as the cost does, so the cost can never catch up.
  [[nodiscard]] bool contains_itself() const {
    for (int j = 0; j < start.size(); j++) {
      if (start[j] == total && durations->w[j] > 0 && !durations->may_be_absent(machine[j])) {
        return true;
      }
    }
    return false;
  }

  ExecStatus bound_cost(Space &home) {
    Queues queues;
    std::vector<int> open;
    for (int j = 0; j < machine.size(); j++) {
      if (start.size() > 0 || !machine[j].assigned()) {
        open.push_back(j);
      } else if (const std::int64_t p = durations->on(j, machine[j].val()); p > 0) {
        queues[machine[j].val()].add({p, durations->w[j]});
      }
    }
    Wide known = 0;
    for (auto &entry : queues) {
      known += entry.second.close();
    }
    Wide least = known;
    std::vector<Wide> parts;
    for (const int job : open) {
      least += parts.emplace_back(least_part(queues, job));
    }
    if (least > total.min() && contains_itself()) {
      return ES_FAILED;
    }
    const Wide greatest = greatest_cost(known);
    GECODE_ME_CHECK(total.gq(home, within_64_bits(least)));
    GECODE_ME_CHECK(total.lq(home, within_64_bits(greatest)));
    const Wide spare = total.max() - least;
    for (std::size_t i = 0; i < open.size() && total.max() < greatest; i++) {
      GECODE_ES_CHECK(prune_job(home, queues, open[i], parts[i] + spare));
    }
    return ES_OK;
  }

  /// The time during which a job surely runs, by its beginning.
  struct Busy {
    long long end;
    int job;
  };
  using Calendar = std::map<long long, Busy>;

  ExecStatus avoid(Space &home, const Calendar &calendar, int job, long long p) {
    auto next = calendar.upper_bound(start[job].min());
    for (next = next == calendar.begin() ? next : std::prev(next);
         next != calendar.end() && next->first < start[job].min() + p; ++next) {
      if (next->second.job != job) {
        GECODE_ME_CHECK(start[job].gq(home, next->second.end));
      }
    }
    for (auto last = std::make_reverse_iterator(calendar.lower_bound(start[job].max() + p));
         last != calendar.rend() && last->second.end > start[job].max(); ++last) {
      if (last->second.job != job && last->first < start[job].max() + p) {
        GECODE_ME_CHECK(start[job].lq(home, last->first - p));
      }
    }
    return ES_OK;
  }

  ExecStatus keep_apart(Space &home) {
    std::unordered_map<int, Calendar> calendars;
    std::vector<std::pair<int, long long>> placed;
    for (int j = 0; j < start.size(); j++) {
      const long long p = machine[j].assigned() ? durations->on(j, machine[j].val()) : 0;
      if (p > 0) {
        placed.emplace_back(j, p);
      }
      if (start[j].max() < start[j].min() + p &&
          !calendars[machine[j].val()]
               .emplace(start[j].max(), Busy{start[j].min() + p, j})
               .second) {
        return ES_FAILED;
      }
    }
    for (const auto &[job, p] : placed) {
      GECODE_ES_CHECK(avoid(home, calendars[machine[job].val()], job, p));
    }
    return ES_OK;
  }

  std::shared_ptr<const Durations> durations;
  ViewArray<IntView> machine;
  ViewArray<IntView> start;
  IntView total;
  bool exclusive;
};

} // namespace

void post_check(Home home, const char *name, std::shared_ptr<const Durations> durations,
                const IntVarArgs &machine, const IntVarArgs &start, const IntVar &cost,
                bool exclusive) {
  Wide least = 0;
  for (int j = 0; j < machine.size(); j++) {
    const Wide end = (start.size() > 0 ? std::max(start[j].min(), 0) : 0) +
                     durations->range(j, machine[j]).first;
    least += durations->may_be_absent(machine[j]) ? 0 : durations->w[j] * end;
  }
  if (least > Int::Limits::max && cost.max() == Int::Limits::max) {
    refuse<Int::OutOfLimits>(name, "the cost does not fit Gecode's integers; use coarser units");
  }
  (void)new (home) Check(home, std::move(durations), machine, start, cost, exclusive);
}

} // namespace PmWct
