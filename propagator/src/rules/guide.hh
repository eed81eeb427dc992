// Finds the solutions that the search by rules offers first, and a bound to go with them.
#ifndef PM_WCT_RULES_GUIDE_HH
#define PM_WCT_RULES_GUIDE_HH

#include "errand.hh"
#include "rules/node.hh"

#include <mutex>

namespace PmWct::Ruled {

constexpr int NO_START = INT_MIN;

struct Offer {
  /// Offers are numbered from 1, in the order in which they are made.
  int number = 0;
  /// Each job's machine, and then any starts, with NO_START for an absent job.
  std::vector<int> values;
  /// Of Book::priced.
  std::vector<int> priced;
};

/// Runs the core's planner, which knows the rules but no other constraint. All clones share
/// one guide, under its lock.
class Guide : public Forerunner {
public:
  struct Advice {
    std::optional<Offer> offer;
    /// Whether the planner should have more time before the search branches.
    bool waits = false;
  };

  /// `owner` must outlive the guide.
  Guide(Book &owner, bool with_starts) : book(&owner), has_starts(with_starts) {}

  /// Works for a moment, which may raise Book::bound. An offer fits `decisions`, and comes after
  /// the one numbered `offered`. `on_top` says that the search has put no branch aside.
  Advice advise(const Node &node, const Gecode::IntVarArgs &decisions, int offered, bool on_top);

  /// Tells the planner of an assignment that has survived propagation.
  void learn(const Node &node);

  /// Returns whether the planner went on an errand. `node` must hold all solutions that are still
  /// wanted.
  bool send_ahead(const Node &node);
  /// The errand has finished the planner's work, or has found a better solution.
  [[nodiscard]] bool has_news() const override {
    return news;
  }

private:
  /// A solution in the core's terms. `start` is empty in the forms without start times.
  struct Lesson {
    std::vector<std::int32_t> machine;
    std::vector<std::int64_t> start;
    std::int64_t objective;
  };

  [[nodiscard]] std::optional<Offer>
  next_offer(const Node &node, const Gecode::IntVarArgs &decisions, int offered) const;
  pm_wct_planner *open_planner();
  std::int64_t advance();
  std::int64_t take_over(const pm_wct_planner_result &result);
  std::int64_t teach();
  void begin_again(const pm_wct_planner_result &result);
  bool step_ahead(std::int64_t ceiling, const pm_wct_options &options);
  bool end_errand() override;
  void make_offers(const pm_wct_planner_result &result);

  Book *book;
  std::unique_ptr<pm_wct_planner, decltype(&pm_wct_planner_free)> planner{nullptr,
                                                                          pm_wct_planner_free};
  bool has_starts;
  bool was_asked = false;
  bool started = false;
  bool finished = false;
  /// The ceiling that the planner was first given, if an errand did that.
  std::optional<std::int64_t> early_ceiling;
  /// The planner's best objective, and the best that it was told of.
  std::int64_t best = INT64_MAX;
  std::int64_t best_learned = INT64_MAX;
  /// The best solution, under several names for its machines.
  std::vector<Offer> offers;
  int offers_made = 0;
  /// The work left to do even if the search shows no interest in lower objectives.
  std::int64_t patience = 0;
  /// Book::planner_work when the bound or the best solution last improved.
  std::uint64_t progress_at = 0;
  /// The work done beside the branching.
  std::uint64_t side_work = 0;

  /// An errand has the planner and `ahead` to itself, and shares only the lesson and the news.
  std::mutex lesson_lock;
  std::optional<Lesson> lesson;
  std::atomic<bool> news{false};
  /// Its last result, with the work and the states of all its steps.
  pm_wct_planner_result ahead{};
};

} // namespace PmWct::Ruled

#endif
