// A thread that watches the clock, and the signal handlers.
#include "watchdog.hh"

#include <atomic>
#include <csignal>
#include <utility>

namespace PmWct::Fzn {
namespace {

using Clock = std::chrono::steady_clock;
using std::chrono::milliseconds;

constexpr milliseconds POLL_INTERVAL{5};

std::atomic<bool> stop_flag{false};
static_assert(std::atomic<bool>::is_always_lock_free, "signal handlers set the flag");

void raise_flag(int /*signal*/) {
  stop_flag = true;
}

void catch_signal(int signal) {
#ifdef _WIN32
  std::signal(signal, raise_flag);
#else
  struct sigaction action {};
  action.sa_handler = raise_flag;
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, nullptr);
#endif
}

} // namespace

Watchdog::Watchdog(milliseconds time_limit, bool catches_sigint, Overdue overdue) {
  catch_signal(SIGTERM);
  if (catches_sigint) {
    catch_signal(SIGINT);
  }
  thread = std::thread(&Watchdog::watch, this, time_limit, std::move(overdue));
}

Watchdog::~Watchdog() {
  {
    const std::lock_guard lock(mutex);
    dismissed = true;
  }
  wake.notify_one();
  thread.join();
}

bool Watchdog::stopping() {
  return stop_flag.load(std::memory_order_relaxed);
}

void Watchdog::watch(milliseconds time_limit, const Overdue &overdue) {
  const auto started = Clock::now();
  const auto timed_out = [&] {
    return time_limit.count() > 0 && Clock::now() - started >= time_limit;
  };
  while (!stopping() && doze()) {
    if (timed_out()) {
      stop_flag = true;
    }
  }
  const auto raised = Clock::now();
  while (doze()) {
    overdue(std::chrono::duration_cast<milliseconds>(Clock::now() - raised), timed_out());
  }
}

bool Watchdog::doze() {
  std::unique_lock lock(mutex);
  return !wake.wait_for(lock, POLL_INTERVAL, [this] { return dismissed; });
}

} // namespace PmWct::Fzn
