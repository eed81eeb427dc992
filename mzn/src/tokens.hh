// Splits FlatZinc text into words, numbers, strings and symbols.
#ifndef PM_WCT_MZN_TOKENS_HH
#define PM_WCT_MZN_TOKENS_HH

#include <string_view>

namespace PmWct::Fzn {

inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

/// Removes the next token from `text`, with the space and comments before it, and returns it.
/// It is empty only at the end.
std::string_view take_token(std::string_view &text);

} // namespace PmWct::Fzn

#endif
