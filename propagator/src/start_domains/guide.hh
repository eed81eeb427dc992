// Finds the schedules that the guided search offers first, and a bound to go with them.
#ifndef PM_WCT_START_GUIDE_HH
#define PM_WCT_START_GUIDE_HH

#include "start_domains/sandbox.hh"

#include <mutex>
#include <optional>

namespace PmWct::Start {

struct Advice {
  /// No schedule in the space that asked costs less.
  int bound = 0;
  Offer offer;
};

/// Runs the core's exact search, which knows only the start domains, beside a local search that
/// knows the whole model. All clones of a brancher share one guide, under its lock.
class Guide {
public:
  explicit Guide(unsigned int brancher_id) : id(brancher_id) {}

  /// Works for a moment. Offers only schedules that cost less than `offered`, and returns nothing
  /// once more work is not worth while.
  std::optional<Advice> advise(Gecode::Space &home, const Schedule &schedule, int offered);

private:
  /// The work on one set of start domains. Its bound holds wherever they have only shrunk.
  struct Attempt {
    Timeline timeline;
    std::unique_ptr<pm_wct_search, decltype(&pm_wct_search_free)> search;
    Sandbox sandbox;
    pm_wct_search_result relaxed;
    /// The work left to do even if the search shows no interest in lower costs.
    std::int64_t patience;
    /// Whether the model accepted the exact search's best schedule.
    bool trusted = false;
    bool started = false;
  };

  void begin(Gecode::Space &home, const Timeline &timeline, const Schedule &schedule);
  void advance_exact(const Schedule &schedule, std::uint64_t work);
  bool work(const Schedule &schedule);

  unsigned int id;
  std::shared_ptr<Monitor> monitor;
  std::mutex lock;
  std::optional<Attempt> attempt;
  std::int64_t attempts = 0;
};

} // namespace PmWct::Start

#endif
