// One of the core's searches at work on a thread of its own, while Gecode's is busy elsewhere.
#ifndef PM_WCT_ERRAND_HH
#define PM_WCT_ERRAND_HH

#include "monitoring.hh"

#include <future>
#include <mutex>

namespace PmWct {

class Errand {
public:
  /// Takes one step within the options, and returns whether there is more to do.
  using Step = std::function<bool(const pm_wct_options &)>;

  /// Repeats `step` with half of the monitor's threads, which the monitor lacks meanwhile. Returns
  /// null if it has only one, or is stopped, or if the system refuses a thread.
  static std::unique_ptr<Errand> send(const std::shared_ptr<Monitor> &monitor, Step step);

  Errand(std::shared_ptr<Monitor> lender, Step step);
  Errand(const Errand &) = delete;
  Errand &operator=(const Errand &) = delete;
  /// Breaks a step off.
  ~Errand();

  /// Waits for the end of a step, and takes no more. Throws what a step has thrown.
  void recall();

private:
  void run(const Step &step);

  std::shared_ptr<Monitor> monitor;
  int threads;
  std::atomic<bool> recalled{false};
  std::atomic<bool> abandoned{false};
  /// Last, so that its thread starts after all else and ends before.
  std::future<void> outcome;
};

/// A guide that can work before the search asks it. Asking it ends the errand.
class Forerunner {
public:
  Forerunner() = default;
  Forerunner(const Forerunner &) = delete;
  Forerunner &operator=(const Forerunner &) = delete;
  virtual ~Forerunner() = default;

  /// Whether the search had better stop what it does, and ask the guide.
  [[nodiscard]] virtual bool has_news() const {
    return false;
  }
  /// Both end the errand, if there is one; the second at once, and without taking its results.
  void recall();
  void abandon();

protected:
  /// The first of those, under the lock. Returns whether there was an errand.
  virtual bool end_errand();

  /// Guards the guide. A step of the errand does not take it.
  std::mutex lock;
  /// Whoever sends it must keep the guide alive until it has ended.
  std::unique_ptr<Errand> errand;
};

} // namespace PmWct

#endif
