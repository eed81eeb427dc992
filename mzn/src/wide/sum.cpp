// Arithmetic on sums that notices overflow.
#include "wide/sum.hh"

#include "input_error.hh"

namespace PmWct::Fzn {

void Sum::add(Wide factor, const Sum &other) {
  const std::string what = "a number in a linear expression";
  constant = in_64_bits(constant + factor * other.constant, what);
  for (const auto &[variable, weight] : other.weights) {
    weights[variable] = in_64_bits(weights[variable] + factor * weight, what);
    if (weights[variable] == 0) {
      weights.erase(variable);
    }
  }
}

std::int64_t in_64_bits(Wide value, const std::string &what) {
  if (value > INT64_MAX || value < -INT64_MAX) {
    throw InputError(what + " does not fit 64-bit integers (at most " + std::to_string(INT64_MAX) +
                     ")");
  }
  return static_cast<std::int64_t>(value);
}

} // namespace PmWct::Fzn
