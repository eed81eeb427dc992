// Runs fzn-pm-wct's solver on one model after another, since starting it costs more than a small
// model does. A request is a line of flags and then FlatZinc. Requests and replies end with a zero
// byte.
#include "solve.hh"

#include <unistd.h>

#include <iostream>
#include <iterator>
#include <sstream>

namespace {

// A model that hangs ends the program, which the caller reports.
constexpr unsigned int SECONDS_FOR_A_MODEL = 30;

std::string answer(const std::string &request) {
  const std::size_t line_end = request.find('\n');
  std::istringstream flags("solve-many " + request.substr(0, line_end));
  std::vector<std::string> words(std::istream_iterator<std::string>{flags}, {});
  std::vector<char *> argv;
  argv.reserve(words.size());
  for (std::string &word : words) {
    argv.push_back(word.data());
  }
  int argc = static_cast<int>(argv.size());
  Gecode::FlatZinc::FlatZincOptions options("solve-many");
  options.parse(argc, argv.data());

  std::ostringstream reply;
  std::ostringstream warnings;
  try {
    PmWct::Fzn::Report report(reply, options.mode() == Gecode::SM_STAT);
    PmWct::Fzn::solve(request.substr(line_end + 1), options, report, warnings);
  } catch (const std::exception &error) {
    reply << "Error: " << error.what() << '\n';
  }
  return reply.str();
}

} // namespace

int main() {
  for (std::string request; std::getline(std::cin, request, '\0');) {
    alarm(SECONDS_FOR_A_MODEL);
    std::cout << answer(request) << '\0' << std::flush;
    alarm(0);
  }
}
