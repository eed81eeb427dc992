// Finds the schedules that the guided search offers first, and a bound to go with them.
#ifndef PM_WCT_START_GUIDE_HH
#define PM_WCT_START_GUIDE_HH

#include "errand.hh"
#include "start_domains/sandbox.hh"

#include <optional>

namespace PmWct::Start {

struct Advice {
  /// No schedule in the space that asked costs less.
  int bound = 0;
  Offer offer;
};

/// Runs the core's exact search, which knows only the start domains, beside a local search that
/// knows the whole model. All clones of a brancher share one guide, under its lock.
class Guide : public Forerunner {
public:
  explicit Guide(unsigned int brancher_id) : id(brancher_id) {}

  /// Works for a moment. Offers only schedules that cost less than `offered`, and returns nothing
  /// once more work is not worth while.
  std::optional<Advice> advise(Gecode::Space &home, const Schedule &schedule, int offered);

  /// Starts the exact search on an errand, and returns whether it did. The first attempt takes it
  /// over, so the domains should be nearly what they will then be.
  bool send_ahead(const Schedule &schedule, const std::shared_ptr<Monitor> &lender);

private:
  using Search = std::unique_ptr<pm_wct_search, decltype(&pm_wct_search_free)>;

  struct HeadStart {
    Timeline timeline;
    Search search;
  };

  /// The work on one set of start domains. Its bound holds wherever they have only shrunk.
  struct Attempt {
    Timeline timeline;
    Search search;
    Sandbox sandbox;
    pm_wct_search_result relaxed;
    /// The work left to do even if the search shows no interest in lower costs.
    std::int64_t patience;
    /// Whether the model accepted the exact search's best schedule.
    bool trusted = false;
    bool started = false;
  };

  static HeadStart make_search(const Timeline &timeline, const Schedule &schedule);
  void begin(Gecode::Space &home, const Timeline &timeline, const Schedule &schedule);
  void advance_exact(const Schedule &schedule, std::uint64_t work);
  bool work(const Schedule &schedule);

  unsigned int id;
  std::shared_ptr<Monitor> monitor;
  std::optional<Attempt> attempt;
  std::int64_t attempts = 0;
  /// The errand has this to itself.
  std::optional<HeadStart> ahead;
};

} // namespace PmWct::Start

#endif
