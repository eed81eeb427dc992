// Lets a guide use the threads that Gecode's propagation and its small searches would leave idle.
#ifndef PM_WCT_FORESIGHT_HH
#define PM_WCT_FORESIGHT_HH

#include "errand.hh"

namespace PmWct {

/// While it lasts, a guide of the space is on an errand, if there is one that a search will ask and
/// its monitor has threads to spare. Nobody else may set that monitor's threads meanwhile.
class Foresight {
public:
  enum Guides {
    PLANNERS,
    /// Also the guide of start times. It must be the first to branch, and not yet have been asked.
    ALL,
  };

  /// `root` must hold all solutions that are still wanted. With ALL, it may be propagated in part.
  Foresight(Gecode::Space &root, Guides guides, Gecode::StatusStatistics &statistics);
  Foresight(const Foresight &) = delete;
  Foresight &operator=(const Foresight &) = delete;
  /// Breaks the guide's step off, unless it has been ended.
  ~Foresight();

  [[nodiscard]] bool has_news() const;
  /// Waits for the guide's step, and lets the search have its results.
  void end();

private:
  std::shared_ptr<Forerunner> guide;
};

} // namespace PmWct

#endif
