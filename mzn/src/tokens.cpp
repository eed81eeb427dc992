// Knows where each kind of token ends.
#include "tokens.hh"

#include <algorithm>

namespace PmWct::Fzn {
namespace {

bool is_word(char c) {
  return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

bool is_space(char c) {
  return c == ' ' || (c >= '\t' && c <= '\r');
}

/// Returns the length of the word, number, string, comment or symbol that opens `text`.
std::size_t token_length(std::string_view text) {
  const auto at = [&](std::size_t i) { return i < text.size() ? text[i] : '\0'; };
  const bool is_number = is_digit(text[0]) || (text[0] == '-' && is_digit(at(1)));
  const auto continues_number = [&](std::size_t i) {
    const bool signs_exponent =
        (at(i) == '-' || at(i) == '+') && (at(i - 1) == 'e' || at(i - 1) == 'E');
    return is_number && (at(i) == '.' || signs_exponent) && is_digit(at(i + 1));
  };
  std::size_t end = 1;
  if (is_number || is_word(text[0])) {
    while (is_word(at(end)) || continues_number(end)) {
      end++;
    }
  } else if (text[0] == '%') {
    end = text.find('\n');
  } else if (text[0] == '"') {
    while (end < text.size() && text[end] != '"') {
      end += text[end] == '\\' ? 2 : 1;
    }
    end++;
  } else if ((text[0] == '.' || text[0] == ':') && at(1) == text[0]) {
    end = 2;
  }
  return std::min(end, text.size());
}

} // namespace

std::string_view take_token(std::string_view &text) {
  while (!text.empty()) {
    const std::string_view token = text.substr(0, token_length(text));
    text.remove_prefix(token.size());
    if (token[0] != '%' && !is_space(token[0])) {
      return token;
    }
  }
  return text;
}

} // namespace PmWct::Fzn
