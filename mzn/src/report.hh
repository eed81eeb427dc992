// Everything that the solver prints for MiniZinc: solutions, the final status and statistics.
#ifndef PM_WCT_MZN_REPORT_HH
#define PM_WCT_MZN_REPORT_HH

#include <atomic>
#include <chrono>
#include <cstdint>
#include <iosfwd>
#include <map>
#include <memory>
#include <mutex>
#include <string>

namespace PmWct::Fzn {

/// Any thread may call any member. After finish(), nothing more is printed.
class Report {
public:
  using Counter = std::shared_ptr<const std::atomic<std::uint64_t>>;

  /// `out` must outlive the report.
  Report(std::ostream &out, bool with_statistics);

  /// Prints `solution` now, or else at the end unless a later one replaces it.
  void add_solution(std::string solution, bool print_now);
  [[nodiscard]] std::uint64_t solutions() const;

  /// Makes remark() write to `out`, which must outlive the report.
  void show_remarks(std::ostream &out);
  void remark(const std::string &line);

  void set_statistic(const std::string &name, std::int64_t value);
  void set_real_statistic(const std::string &name, double value);
  /// Adds a statistic that is read only when it is printed.
  void watch_counter(const std::string &name, Counter counter);
  /// Marks the end of initTime and the start of solveTime.
  void start_solving();

  /// Prints the withheld solution, the status and the statistics. `complete` says that the whole
  /// search space was covered. Only the first call prints.
  void finish(bool complete);

private:
  using Clock = std::chrono::steady_clock;

  void print_statistics();

  std::mutex mutex;
  std::ostream &stream;
  std::ostream *remarks = nullptr;
  bool prints_statistics;
  bool finished = false;
  std::string withheld;
  std::atomic<std::uint64_t> solution_count{0};
  std::map<std::string, std::string> statistics;
  std::map<std::string, Counter> counters;
  Clock::time_point started = Clock::now();
  Clock::time_point solving_started = started;
};

} // namespace PmWct::Fzn

#endif
