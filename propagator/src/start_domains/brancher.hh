// The guided search of the start-time constraints.
#ifndef PM_WCT_START_BRANCHER_HH
#define PM_WCT_START_BRANCHER_HH

#include "errand.hh"
#include "start_domains/schedule.hh"

#include <limits>

namespace PmWct::Start {

class Guide;

/// First offers whole schedules from its guide, each against all other assignments. Then it splits
/// start domains, and last it assigns machines. Every choice partitions the space, so each solution
/// is found exactly once.
class GuidedBrancher : public Gecode::Brancher {
public:
  static void post(Gecode::Home home, const Schedule &schedule);

  /// Returns the variables of the brancher with this `id` in `home`, which must have one.
  static Schedule &schedule_in(Gecode::Space &home, unsigned int id);
  /// Takes the guides from all such branchers in `home`.
  static void unguide_all(Gecode::Space &home);
  /// Runs all propagators but those that bound the cost, and sends the first such brancher's guide
  /// on an errand. Does neither, and returns null, unless their monitor has threads to spare.
  static std::shared_ptr<Forerunner> send_guide_ahead(Gecode::Space &home,
                                                      Gecode::StatusStatistics &statistics);

  [[nodiscard]] bool status(const Gecode::Space &home) const override;
  const Gecode::Choice *choice(Gecode::Space &home) override;
  const Gecode::Choice *choice(const Gecode::Space &home, Gecode::Archive &archive) override;
  Gecode::ExecStatus commit(Gecode::Space &home, const Gecode::Choice &choice,
                            unsigned int alternative) override;
  void print(const Gecode::Space &home, const Gecode::Choice &choice, unsigned int alternative,
             std::ostream &out) const override;
  Gecode::Actor *copy(Gecode::Space &home) override;
  std::size_t dispose(Gecode::Space &home) override;

private:
  GuidedBrancher(Gecode::Home home, Schedule variables);
  GuidedBrancher(Gecode::Space &home, GuidedBrancher &other);

  Schedule schedule;
  /// Null once a start has been split on this path.
  std::shared_ptr<Guide> guide;
  /// The cost of the last offer on this path.
  int offered = std::numeric_limits<int>::max();
};

} // namespace PmWct::Start

#endif
