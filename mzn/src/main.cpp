// fzn-pm-wct: Gecode's FlatZinc solver with the pm_wct constraints.
#include "input_error.hh"
#include "solve.hh"
#include "watchdog.hh"

#include <fcntl.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <iostream>

namespace PmWct::Fzn {
namespace {

using Gecode::FlatZinc::FlatZincOptions;
using std::chrono::milliseconds;

constexpr int EXIT_BAD_INPUT = 2;
constexpr const char *USAGE = "usage: fzn-pm-wct [options] FILE.fzn (-help lists the options)";

// How long a stopped run has to finish by itself. MiniZinc kills it 200 ms after SIGTERM. Only a
// signal waits longer for a first solution, since no time was promised for that.
constexpr milliseconds PATIENCE{120};
constexpr milliseconds PATIENCE_FOR_A_SOLUTION{900};

struct NumericFlag {
  const char *name;
  double least;
  double most;
  bool whole;
};

constexpr double MOST = Gecode::Int::Limits::max + 1.0;
constexpr std::array<NumericFlag, 14> NUMERIC_FLAGS = {{
    {"n", -1, MOST, true},
    {"p", -1024, 1024, false},
    {"r", -HUGE_VAL, HUGE_VAL, true},
    {"t", 0, MOST, true},
    {"time", 0, MOST, true},
    {"node", 0, MOST, true},
    {"fail", 0, MOST, true},
    {"c-d", 0, MOST, true},
    {"a-d", 0, MOST, true},
    {"decay", 1e-9, 1, false},
    {"step", 0, HUGE_VAL, false},
    {"restart-base", 1, HUGE_VAL, false},
    {"restart-scale", 1, MOST, true},
    {"nogoods-limit", 0, MOST, true},
}};

// Gecode would read "-t 10s" as 10 and "-t soon" as no limit.
void check_numeric_flag(std::string name, const char *text) {
  const std::size_t dashes = name.find_first_not_of('-');
  name.erase(0, dashes);
  for (const NumericFlag &flag : NUMERIC_FLAGS) {
    if (dashes == 0 || name != flag.name) {
      continue;
    }
    char *end = nullptr;
    const double value =
        flag.whole ? static_cast<double>(std::strtoll(text, &end, 10)) : std::strtod(text, &end);
    if (end == text || *end != '\0') {
      throw InputError("-" + name + " takes a " + (flag.whole ? "whole " : "") + "number, not '" +
                       text + "'");
    }
    if (!(value >= flag.least && value <= flag.most)) {
      throw InputError("-" + name + " " + text + " is out of range");
    }
  }
}

/// Removes -v, which Gecode does not know. Returns whether it was there.
bool take_verbose_flag(int &argc, char **argv) {
  const auto is_flag = [](const char *word) { return std::strcmp(word, "-v") == 0; };
  char **const end = argv + argc;
  argc = argc > 1 ? static_cast<int>(std::remove_if(argv + 1, end, is_flag) - argv) : argc;
  return argv + argc != end;
}

/// Returns the name of the FlatZinc file.
std::string parse_command_line(int argc, char **argv, FlatZincOptions &options) {
  for (int i = 1; i + 1 < argc; i++) {
    check_numeric_flag(argv[i], argv[i + 1]);
  }
  options.parse(argc, argv);
  if (argc > 1 && argv[1][0] == '-' && argv[1][1] != '\0') {
    throw InputError(std::string("unknown option ") + argv[1] + "; " + USAGE);
  }
  if (argc != 2) {
    throw InputError(USAGE);
  }
  if (options.mode() != Gecode::SM_SOLUTION && options.mode() != Gecode::SM_STAT) {
    throw InputError("-mode must be solution or stat");
  }
  return argv[1];
}

std::string read_file(const std::string &name) {
  std::ifstream file;
  if (name != "-") {
    file.open(name, std::ios::binary);
  }
  std::istream &in = name == "-" ? std::cin : file;
  std::string text;
  std::array<char, 1 << 16> block{};
  while (in.read(block.data(), block.size()) || in.gcount() > 0) {
    text.append(block.data(), static_cast<std::size_t>(in.gcount()));
  }
  if (!in.eof()) {
    throw InputError("cannot read " + name + ": " + std::strerror(errno));
  }
  return text;
}

// After a signal, MiniZinc 2.6 waits on our stderr and reads no solutions until we exit. A long
// solution must fit the pipe, or both programs would wait for ever.
void widen_output_pipe() {
#ifdef F_SETPIPE_SZ
  fcntl(fileno(stdout), F_SETPIPE_SZ, 1 << 20);
#endif
}

void run(int argc, char **argv) {
  FlatZincOptions options("fzn-pm-wct");
  const bool is_verbose = take_verbose_flag(argc, argv);
  const std::string name = parse_command_line(argc, argv, options);
  std::ofstream file;
  if (options.output() != nullptr) {
    file.open(options.output());
  }
  std::ostream &out = options.output() != nullptr ? file : std::cout;
  if (!out) {
    throw InputError(std::string("cannot write ") + options.output() + ": " + std::strerror(errno));
  }

  widen_output_pipe();
  Report report(out, options.mode() == Gecode::SM_STAT);
  if (is_verbose) {
    report.show_remarks(std::cerr);
  }
  // Gecode cannot be interrupted while it reads or propagates, which may take any time.
  const auto end_overdue_run = [&](milliseconds overdue, bool timed_out) {
    if (overdue > (timed_out || report.solutions() > 0 ? PATIENCE : PATIENCE_FOR_A_SOLUTION)) {
      report.finish(false);
      std::_Exit(out ? EXIT_SUCCESS : EXIT_FAILURE);
    }
  };
  const milliseconds time_limit(static_cast<milliseconds::rep>(options.time()));
  const Watchdog watchdog(time_limit, options.interrupt(), end_overdue_run);
  solve(read_file(name), options, report, std::cerr);
  if (!out) {
    throw std::runtime_error("cannot write the solutions");
  }
}

} // namespace
} // namespace PmWct::Fzn

int main(int argc, char **argv) {
  try {
    PmWct::Fzn::run(argc, argv);
    return EXIT_SUCCESS;
  } catch (const PmWct::Fzn::InputError &error) {
    std::cerr << "Error: " << error.what() << '\n';
    return PmWct::Fzn::EXIT_BAD_INPUT;
  } catch (const std::bad_alloc &) {
    std::cerr << "Error: out of memory\n";
  } catch (const std::exception &error) {
    std::cerr << "Error: " << PmWct::Fzn::with_limits(error.what()) << '\n';
  }
  return EXIT_FAILURE;
}
