// Turns the time limit, SIGINT and SIGTERM into one flag, and ends a run that does not heed it.
#ifndef PM_WCT_MZN_WATCHDOG_HH
#define PM_WCT_MZN_WATCHDOG_HH

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace PmWct::Fzn {

/// Owns the process's signal handlers, so there is at most one.
class Watchdog {
public:
  /// Called again and again from the watchdog's thread once the flag is up, with the time since,
  /// and whether the time limit has passed.
  using Overdue = std::function<void(std::chrono::milliseconds, bool)>;

  /// A `time_limit` of 0 is none.
  Watchdog(std::chrono::milliseconds time_limit, bool catches_sigint, Overdue overdue);
  ~Watchdog();
  Watchdog(const Watchdog &) = delete;
  Watchdog &operator=(const Watchdog &) = delete;

  /// Whether the work should end. Cheap, and safe from any thread.
  [[nodiscard]] static bool stopping();

private:
  void watch(std::chrono::milliseconds time_limit, const Overdue &overdue);
  /// Sleeps briefly. Returns false when the watchdog is being destroyed.
  bool doze();

  std::mutex mutex;
  std::condition_variable wake;
  bool dismissed = false;
  std::thread thread;
};

} // namespace PmWct::Fzn

#endif
