// Writes the FlatZinc output format.
#include "report.hh"

#include <limits>
#include <ostream>
#include <sstream>
#include <utility>

namespace PmWct::Fzn {

Report::Report(std::ostream &out, bool with_statistics)
    : stream(out), prints_statistics(with_statistics) {}

void Report::add_solution(std::string solution, bool print_now) {
  const std::lock_guard lock(mutex);
  solution_count++;
  withheld = std::move(solution) + "----------\n";
  if (print_now && !finished) {
    stream << std::exchange(withheld, "") << std::flush;
  }
}

std::uint64_t Report::solutions() const {
  return solution_count;
}

void Report::show_remarks(std::ostream &out) {
  const std::lock_guard lock(mutex);
  remarks = &out;
}

void Report::remark(const std::string &line) {
  const std::lock_guard lock(mutex);
  if (remarks != nullptr && !finished) {
    *remarks << line << '\n';
  }
}

void Report::set_statistic(const std::string &name, std::int64_t value) {
  const std::lock_guard lock(mutex);
  statistics[name] = std::to_string(value);
}

void Report::set_real_statistic(const std::string &name, double value) {
  std::ostringstream text;
  text.precision(std::numeric_limits<double>::digits10);
  text << value;
  const std::lock_guard lock(mutex);
  statistics[name] = text.str();
}

void Report::watch_counter(const std::string &name, Counter counter) {
  const std::lock_guard lock(mutex);
  counters[name] = std::move(counter);
}

void Report::start_solving() {
  const std::lock_guard lock(mutex);
  solving_started = Clock::now();
}

void Report::finish(bool complete) {
  const std::lock_guard lock(mutex);
  if (std::exchange(finished, true)) {
    return;
  }
  stream << withheld;
  if (complete) {
    stream << (solution_count > 0 ? "==========\n" : "=====UNSATISFIABLE=====\n");
  } else if (solution_count == 0) {
    stream << "=====UNKNOWN=====\n";
  }
  if (prints_statistics) {
    print_statistics();
  }
  stream.flush();
}

void Report::print_statistics() {
  using Seconds = std::chrono::duration<double>;
  const auto print = [this](const std::string &name, auto value) {
    stream << "%%%mzn-stat: " << name << '=' << value << '\n';
  };
  print("initTime", Seconds(solving_started - started).count());
  print("solveTime", Seconds(Clock::now() - solving_started).count());
  print("solutions", solutions());
  for (const auto &[name, value] : statistics) {
    print(name, value);
  }
  for (const auto &[name, counter] : counters) {
    print(name, counter->load());
  }
  stream << "%%%mzn-stat-end\n";
}

} // namespace PmWct::Fzn
