// Integers that hold the product of any two 64-bit ones.
#ifndef PM_WCT_WIDE_HH
#define PM_WCT_WIDE_HH

#include <algorithm>
#include <cstdint>

namespace PmWct {

__extension__ using Wide = __int128;

/// The core refuses sums of this size.
constexpr Wide BEYOND_THE_CORE = Wide{1} << 60;

/// For a positive divisor.
inline Wide floor_div(Wide number, Wide divisor) {
  return number / divisor - (number % divisor < 0 ? 1 : 0);
}

inline Wide magnitude(Wide number) {
  return number < 0 ? -number : number;
}

inline Wide common_factor(Wide a, Wide b) {
  for (a = magnitude(a), b = magnitude(b); b != 0;) {
    const Wide rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

/// Returns the nearest number that Gecode's views take.
inline long long within_64_bits(Wide number) {
  return static_cast<long long>(std::clamp<Wide>(number, -INT64_MAX, INT64_MAX));
}

} // namespace PmWct

#endif
