// The argument checks that all post functions share. `name` is the function's, for messages.
#ifndef PM_WCT_ARGUMENTS_HH
#define PM_WCT_ARGUMENTS_HH

#include <pm_wct/gecode.hh>

#include <algorithm>
#include <string>
#include <vector>

namespace PmWct {

/// Throws a Gecode exception whose message starts with the function's name and the cause.
template <class Exception> [[noreturn]] void refuse(const char *name, const std::string &cause) {
  throw Exception((name + (": " + cause)).c_str());
}

/// Turns a failure of the core into Gecode::MemoryExhausted or Gecode::Int::OutOfLimits.
inline void check_status(const char *name, pm_wct_status status) {
  if (status == PM_WCT_ERROR_MEMORY) {
    throw Gecode::MemoryExhausted();
  }
  if (status != PM_WCT_OK) {
    refuse<Gecode::Int::OutOfLimits>(name, pm_wct_status_message(status));
  }
}

/// Throws Gecode::Int::ArgumentSizeMismatch unless the array has an entry for each job.
inline void check_size(const char *name, const Gecode::IntArgs &p, const char *array, int size,
                       const char *model = "p") {
  if (size != p.size()) {
    refuse<Gecode::Int::ArgumentSizeMismatch>(name, model + (" has " + std::to_string(p.size()) +
                                                             " entries but " + array + " has " +
                                                             std::to_string(size)));
  }
}

/// Throws Gecode::Int::OutOfLimits if a variable reaches Gecode's integer limits.
inline void check_bounded(const char *name, const Gecode::IntVarArgs &machine) {
  for (const Gecode::IntVar &variable : machine) {
    if (variable.min() == Gecode::Int::Limits::min || variable.max() == Gecode::Int::Limits::max) {
      refuse<Gecode::Int::OutOfLimits>(name, "a machine variable is unbounded");
    }
  }
}

/// Checked processing times and weights, in the form that the core takes.
struct JobArguments {
  /// Throws Gecode::Int::ArgumentSizeMismatch, or Gecode::Int::OutOfLimits for a negative entry.
  JobArguments(const char *name, const Gecode::IntArgs &times, const Gecode::IntArgs &weights)
      : p(times.begin(), times.end()), w(weights.begin(), weights.end()) {
    check_size(name, times, "w", weights.size());
    for (std::size_t j = 0; j < p.size(); j++) {
      if (std::min(p[j], w[j]) < 0) {
        refuse<Gecode::Int::OutOfLimits>(name, std::string(p[j] < 0 ? "p[" : "w[") +
                                                   std::to_string(j) + "] is negative");
      }
    }
  }

  /// Points into this object.
  [[nodiscard]] pm_wct_instance on(std::int64_t m) const {
    return {p.size(), m, p.data(), w.data()};
  }

  std::vector<std::int64_t> p;
  std::vector<std::int64_t> w;
};

} // namespace PmWct

#endif
