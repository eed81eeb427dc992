// How a monitor, which may be null, reaches the core.
#ifndef PM_WCT_MONITORING_HH
#define PM_WCT_MONITORING_HH

#include "arguments.hh"

#include <algorithm>

namespace PmWct {

inline bool stopped(const Monitor *monitor) {
  return monitor != nullptr && monitor->stop && monitor->stop();
}

/// Options that give the core the monitor's threads, and stop it with the monitor.
inline pm_wct_options core_options(Monitor *monitor, std::uint64_t work_limit) {
  pm_wct_options options{};
  options.threads =
      monitor != nullptr ? std::clamp<int>(monitor->threads, 1, PM_WCT_MAX_THREADS) : 1;
  options.work_limit = work_limit;
  options.context = monitor;
  options.stop = [](void *context) { return stopped(static_cast<Monitor *>(context)); };
  return options;
}

} // namespace PmWct

#endif
