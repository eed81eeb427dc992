// What a FlatZinc text says about its numbers, which here may be wider than Gecode's.
#ifndef PM_WCT_MZN_WIDE_OUTLINE_HH
#define PM_WCT_MZN_WIDE_OUTLINE_HH

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace PmWct::Fzn {

/// The largest of Gecode's integers. The smallest is its negative.
constexpr int LIMIT = 2147483646;

struct Interval {
  double min = -HUGE_VAL;
  double max = HUGE_VAL;

  [[nodiscard]] double magnitude() const {
    return std::max(std::abs(min), std::abs(max));
  }
  [[nodiscard]] bool within(const Interval &other) const {
    return min >= other.min && max <= other.max;
  }
};

/// A variable or a constant. A Boolean is 0 or 1.
struct Term {
  /// The index in Outline::variables, or -1.
  int variable = -1;
  double value = 0;
  /// Exact, if the constant is an integer.
  std::int64_t whole = 0;

  static Term constant(std::int64_t number) {
    return {-1, static_cast<double>(number), number};
  }
  [[nodiscard]] bool is_variable() const {
    return variable >= 0;
  }
};

/// An array, a single term, or the least and the greatest element of a fixed set.
using Terms = std::vector<Term>;

struct Variable {
  enum Type {
    BOOL,
    INT,
    FLOAT,
    SET
  };

  /// As the FlatZinc refers to it.
  std::string name;
  Type type = INT;
  /// The bounds that its declarations and comparisons with constants give it, or its elements.
  Interval declared;
  /// The same bounds of an integer, exactly.
  std::optional<std::int64_t> least;
  std::optional<std::int64_t> most;
  /// The values of an integer that Gecode has room for.
  Interval room{-LIMIT, LIMIT};
  /// The printed array that holds it, if any.
  std::string_view array;
  /// Whether an annotation or an array needs Gecode to hold its value.
  bool pinned = false;

  /// Whether this is an integer, and Gecode lacks some values of `range` for it.
  [[nodiscard]] bool overflows(const Interval &range) const {
    return type == INT && !range.within(room);
  }
};

/// The declaration of one variable, or of another name for it.
struct Declaration {
  int variable = -1;
  std::string_view item;
  std::string_view name;
  std::string_view domain;
  /// The ranges of a domain that lists its values.
  std::vector<std::pair<std::int64_t, std::int64_t>> ranges;
  bool printed = false;
};

struct Call {
  std::string_view item;
  /// Without the prefix gecode_.
  std::string_view name;
  std::vector<Terms> arguments;
};

/// Its views point into the text.
struct Outline {
  std::string_view text;
  std::vector<Variable> variables;
  std::vector<Declaration> declarations;
  std::vector<Call> calls;
  /// The constraints that only bound an integer. They are not among the calls.
  std::vector<std::pair<int, std::string_view>> bounds;
  std::string_view solve_item;
  /// The end of the solve item, such as `minimize cost`.
  std::string_view goal;
  /// The variable that is optimised, or -1.
  int objective = -1;
  bool maximises = false;
};

/// Throws InputError if `text` is malformed.
Outline read_outline(std::string_view text);

} // namespace PmWct::Fzn

#endif
