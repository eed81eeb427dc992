// Splits FlatZinc into items of tokens, and checks each item before Gecode reads it.
#include "screen.hh"

#include "arity.hh"
#include "input_error.hh"
#include "tokens.hh"

#include <algorithm>
#include <map>
#include <ostream>
#include <string_view>
#include <vector>

namespace PmWct::Fzn {
namespace {

constexpr std::string_view LARGEST_INTEGER = "2147483646";

using Item = std::vector<std::string_view>;

bool is_oversized_integer(std::string_view token) {
  if (token[0] == '-') {
    token.remove_prefix(1);
  }
  token.remove_prefix(std::min(token.find_first_not_of('0'), token.size()));
  if (token.size() < LARGEST_INTEGER.size() || !std::all_of(token.begin(), token.end(), is_digit)) {
    return false;
  }
  return token.size() > LARGEST_INTEGER.size() || token > LARGEST_INTEGER;
}

/// The place of NAME in `array [1..N] of int: NAME = [...]`.
constexpr std::size_t NAME_OF_ARRAY = 9;

bool declares_integers(const Item &item) {
  return item.size() > NAME_OF_ARRAY + 1 && item[0] == "array" &&
         item[NAME_OF_ARRAY - 2] == "int" && item[NAME_OF_ARRAY + 1] == "=";
}

/// Counts the arguments of `constraint NAME ( ... )`.
std::size_t count_arguments(const Item &item) {
  std::size_t count = 0;
  int depth = 0;
  for (std::size_t i = 3; i < item.size() && depth >= 0; i++) {
    const char c = item[i][0];
    const bool starts_argument = depth == 0 && c != ')' && (i == 3 || item[i - 1] == ",");
    count += starts_argument ? 1 : 0;
    depth += c == '(' || c == '[' || c == '{' ? 1 : 0;
    depth -= c == ')' || c == ']' || c == '}' ? 1 : 0;
  }
  return count;
}

class Screen {
public:
  Screen(std::string &flatzinc, std::ostream &warning_stream)
      : text(flatzinc), warnings(warning_stream) {}

  void run() {
    Item item;
    std::string_view rest = text;
    for (std::string_view token = take_token(rest); !token.empty(); token = take_token(rest)) {
      if (token == ";") {
        check(item);
        item.clear();
      } else {
        item.push_back(token);
      }
    }
    for (const auto &unused : wide_arrays) {
      for (const std::string_view number : unused.second) {
        std::fill_n(text.begin() + offset(number), number.size(), ' ');
        text[offset(number)] = '0';
      }
    }
  }

private:
  void check(const Item &item) {
    for (std::size_t i = 0; i < item.size(); i++) {
      if (const auto array = wide_arrays.find(item[i]); array != wide_arrays.end()) {
        clip_or_refuse(array->second, 0);
      }
      if (is_oversized_integer(item[i]) && declares_integers(item) && i > NAME_OF_ARRAY) {
        wide_arrays[item[NAME_OF_ARRAY]].push_back(item[i]);
      } else if (is_oversized_integer(item[i])) {
        clip_or_refuse(item, i);
      }
      if (i + 2 < item.size() && item[i] == "var" && item[i + 1] == "{" && item[i + 2] == "}") {
        refuse(item[i], "a variable has an empty domain");
      }
    }
    if (item.size() > 3 && item[0] == "constraint" && item[2] == "(") {
      const std::size_t given = count_arguments(item);
      const auto arity = gecode_arity(item[1], given);
      if (arity && *arity != given) {
        refuse(item[1], std::string(item[1]) + " takes " + std::to_string(*arity) +
                            " arguments, but has " + std::to_string(given));
      }
    }
  }

  // `var LOW..HIGH: NAME` may lose the values that `var int` would not have either.
  void clip_or_refuse(const Item &item, std::size_t i) {
    const std::string_view number = item[i];
    const bool negative = number[0] == '-';
    const bool is_range = item.size() > 5 && item[0] == "var" && item[2] == "..";
    if (!is_range || i != (negative ? 1 : 3)) {
      refuse(number, std::string(number.substr(0, 40)) +
                         " does not fit Gecode's integers (at most " +
                         std::string(LARGEST_INTEGER) +
                         "). For a large cost use pm_wct_excess, and add pm_wct_base only in the "
                         "output item");
    }
    if (!warned) {
      warnings << "Warning: the range of " << item[5]
               << " is clipped to Gecode's integers (at most " << LARGEST_INTEGER
               << "), and a result that depends on that is an error. For a large cost use "
               << "pm_wct_excess.\n";
      warned = true;
    }
    std::string clipped = (negative ? "-" : "") + std::string(LARGEST_INTEGER);
    clipped.resize(number.size(), ' ');
    std::copy(clipped.begin(), clipped.end(), text.begin() + offset(number));
  }

  [[noreturn]] void refuse(std::string_view token, const std::string &cause) const {
    const auto line = 1 + std::count(text.begin(), text.begin() + offset(token), '\n');
    throw InputError("line " + std::to_string(line) + " of the FlatZinc: " + cause);
  }

  [[nodiscard]] std::ptrdiff_t offset(std::string_view token) const {
    return token.data() - text.data();
  }

  std::string &text;
  std::ostream &warnings;
  /// The oversized numbers of each fixed array. They do no harm if only sums that Gecode does not
  /// hold have used it.
  std::map<std::string_view, Item> wide_arrays;
  bool warned = false;
};

} // namespace

std::string screen(std::string text, std::ostream &warnings) {
  Screen(text, warnings).run();
  return text;
}

} // namespace PmWct::Fzn
