// A reader of FlatZinc that keeps only numbers, variables and where they stand in the text.
#include "wide/outline.hh"

#include "input_error.hh"
#include "tokens.hh"

#include <charconv>
#include <cstdlib>
#include <unordered_map>

namespace PmWct::Fzn {
namespace {

/// The longest array that may declare variables without listing them.
constexpr std::int64_t MOST_UNNAMED = 1 << 22;

using Runs = std::vector<std::pair<std::int64_t, std::int64_t>>;

std::optional<Term> read_number(std::string_view token) {
  std::int64_t whole = 0;
  const char *end = token.data() + token.size();
  const auto [stop, error] = std::from_chars(token.data(), end, whole);
  if (stop == end) {
    return error == std::errc() ? std::optional(Term::constant(whole)) : std::nullopt;
  }
  const std::string text(token);
  char *rest = nullptr;
  const Term number = text.find('x') == std::string::npos
                          ? Term{-1, std::strtod(text.c_str(), &rest), 0}
                          : Term::constant(std::strtoll(text.c_str(), &rest, 16));
  return *rest == '\0' && std::isfinite(number.value) ? std::optional(number) : std::nullopt;
}

void set_least(Variable &variable, const Term &bound) {
  variable.declared.min = std::max(variable.declared.min, bound.value);
  variable.least = std::max(variable.least.value_or(INT64_MIN), bound.whole);
}

void set_most(Variable &variable, const Term &bound) {
  variable.declared.max = std::min(variable.declared.max, bound.value);
  variable.most = std::min(variable.most.value_or(INT64_MAX), bound.whole);
}

class Reader {
public:
  explicit Reader(std::string_view text) : rest(text), last(text.substr(0, 0)) {
    outline.text = text;
    next = take_token(rest);
  }

  Outline run() && {
    while (outline.solve_item.empty()) {
      const char *begin = next.data();
      if (accept("predicate")) {
        while (take() != ";") {
        }
      } else if (accept("constraint")) {
        constraint(begin);
      } else if (accept("solve")) {
        solve(begin);
      } else {
        declaration(begin);
      }
    }
    return std::move(outline);
  }

private:
  /// What stands before the name in a declaration.
  struct Type {
    std::optional<std::int64_t> length;
    bool is_variable = false;
    Variable::Type kind = Variable::INT;
    /// Empty, or the least and the greatest value.
    Terms bounds;
    std::string_view domain;
    Runs ranges;
  };

  [[noreturn]] void refuse() const {
    throw InputError("malformed FlatZinc near '" + std::string(last.substr(0, 40)) + "'");
  }

  std::string_view take() {
    if (next.empty()) {
      refuse();
    }
    last = std::exchange(next, take_token(rest));
    return last;
  }

  bool accept(std::string_view token) {
    return next == token && !take().empty();
  }

  void expect(std::string_view token) {
    if (take() != token) {
      refuse();
    }
  }

  /// The text from `begin` to the end of the last token.
  [[nodiscard]] std::string_view since(const char *begin) const {
    return {begin, static_cast<std::size_t>(last.data() + last.size() - begin)};
  }

  Term number() {
    const std::string_view token = take();
    if (token == "true" || token == "false") {
      return Term::constant(token == "true" ? 1 : 0);
    }
    const std::optional<Term> term = read_number(token);
    if (!term) {
      refuse();
    }
    return *term;
  }

  /// Reads on after the opening brace, and appends the set's bounds to `terms`.
  Runs set(Terms &terms) {
    Runs ranges;
    std::int64_t least = INT64_MAX;
    std::int64_t most = INT64_MIN;
    for (; !accept("}"); accept(",")) {
      const std::int64_t value = number().whole;
      if (ranges.empty() || value <= ranges.back().second || value - 1 != ranges.back().second) {
        ranges.emplace_back(value, value);
      }
      ranges.back().second = value;
      least = std::min(least, value);
      most = std::max(most, value);
    }
    terms.push_back(Term::constant(ranges.empty() ? 1 : least));
    terms.push_back(Term::constant(ranges.empty() ? 0 : most));
    return ranges;
  }

  /// Appends anything but an array literal to `terms`.
  void element(Terms &terms) {
    const bool is_number = !next.empty() && (is_digit(next[0]) || next[0] == '-');
    if (is_number || next == "true" || next == "false") {
      terms.push_back(number());
      if (accept("..")) {
        terms.push_back(number());
      }
    } else if (accept("{")) {
      set(terms);
    } else if (take()[0] != '"') {
      reference(terms);
    }
  }

  void reference(Terms &terms) {
    const auto found = symbols.find(last);
    if (found == symbols.end()) {
      refuse();
    }
    const Symbol &symbol = found->second;
    auto begin = symbol.terms.begin();
    auto end = symbol.terms.end();
    if (accept("[")) {
      const std::int64_t index = number().whole;
      if (index < 1 || index > (end - begin) / symbol.stride) {
        refuse();
      }
      begin += (index - 1) * symbol.stride;
      end = begin + symbol.stride;
      expect("]");
    }
    terms.insert(terms.end(), begin, end);
  }

  Terms expression() {
    Terms terms;
    if (!accept("[")) {
      element(terms);
      return terms;
    }
    for (; !accept("]"); accept(",")) {
      element(terms);
    }
    return terms;
  }

  /// Calls `visit` with each token of the annotations.
  template <class Visit> void annotations(Visit visit) {
    while (accept("::")) {
      int depth = 0;
      do {
        visit(take());
        depth += last == "(" ? 1 : last == ")" ? -1 : 0;
      } while (depth > 0 || next == "(");
    }
  }

  Type read_type() {
    Type type;
    if (accept("array")) {
      expect("[");
      number();
      expect("..");
      type.length = number().whole;
      expect("]");
      expect("of");
    }
    accept("par");
    type.is_variable = accept("var");
    if (accept("set")) {
      expect("of");
      type.kind = Variable::SET;
    }
    const char *begin = next.data();
    if (accept("bool")) {
      type.kind = Variable::BOOL;
      type.bounds = {Term::constant(0), Term::constant(1)};
    } else if (accept("float")) {
      type.kind = Variable::FLOAT;
    } else if (accept("{")) {
      type.ranges = set(type.bounds);
    } else if (!accept("int")) {
      type.bounds.push_back(number());
      expect("..");
      type.bounds.push_back(number());
      const bool is_float = last.find_first_of(".eE") != std::string_view::npos &&
                            last.find('x') == std::string_view::npos;
      type.kind = is_float ? Variable::FLOAT : type.kind;
    }
    type.domain = since(begin);
    return type;
  }

  Term add_variable(const Type &type, std::string name, const Terms &value) {
    Variable &variable = outline.variables.emplace_back();
    variable.name = std::move(name);
    variable.type = type.kind;
    if (type.kind == Variable::SET) {
      variable.declared = {-LIMIT / 2.0, LIMIT / 2.0};
    }
    if (!value.empty()) {
      set_least(variable, value.front());
      set_most(variable, value.back());
    }
    return {static_cast<int>(outline.variables.size()) - 1};
  }

  /// Returns the terms that a declaration of variables stands for, given its right-hand side.
  Terms declare(const Type &type, std::string_view name, const std::optional<Terms> &value) {
    Terms terms = value.value_or(Terms());
    if (!type.length && (terms.size() != 1 || !terms[0].is_variable())) {
      terms = {add_variable(type, std::string(name), terms)};
    } else if (!value) {
      if (type.length > MOST_UNNAMED) {
        throw InputError("the array " + std::string(name) + " has too many variables");
      }
      for (std::int64_t i = 1; i <= type.length.value_or(0); i++) {
        terms.push_back(add_variable(type, std::string(name) + "[" + std::to_string(i) + "]", {}));
        outline.variables.back().pinned = true;
      }
    }
    for (const Term &term : terms) {
      if (term.is_variable() && !type.bounds.empty()) {
        Variable &variable = outline.variables[term.variable];
        set_least(variable, type.bounds.front());
        set_most(variable, type.bounds.back());
        variable.pinned = variable.pinned || type.length || type.ranges.size() > 1;
      }
    }
    return terms;
  }

  void declaration(const char *begin) {
    Type type = read_type();
    expect(":");
    const std::string_view name = take();
    bool printed = false;
    annotations([&](auto word) { printed |= word == "output_var" || word == "output_array"; });
    const auto value = accept("=") ? std::optional(expression()) : std::nullopt;
    expect(";");
    Symbol symbol{type.is_variable ? declare(type, name, value) : value.value_or(Terms()),
                  type.kind == Variable::SET && !type.is_variable ? 2 : 1};
    if (type.is_variable && !type.length) {
      outline.declarations.push_back({symbol.terms[0].variable, since(begin), name, type.domain,
                                      std::move(type.ranges), printed});
    } else if (printed) {
      pin(symbol.terms, name);
    }
    symbols[name] = std::move(symbol);
  }

  void pin(const Terms &terms, std::string_view array) {
    for (const Term &term : terms) {
      if (term.is_variable()) {
        Variable &variable = outline.variables[term.variable];
        variable.pinned = true;
        variable.array = array.empty() ? variable.array : array;
      }
    }
  }

  /// Returns whether the call only bounds an integer, and then notes that.
  bool note_bound(const Call &call) {
    const auto &sides = call.arguments;
    if (call.name != "int_le" || sides.size() != 2 || sides[0].size() != 1 ||
        sides[1].size() != 1 || sides[0][0].is_variable() == sides[1][0].is_variable()) {
      return false;
    }
    const int upper = sides[0][0].is_variable() ? 1 : 0;
    const int variable = sides[1 - upper][0].variable;
    (upper == 1 ? set_most : set_least)(outline.variables[variable], sides[upper][0]);
    outline.bounds.emplace_back(variable, call.item);
    return true;
  }

  void constraint(const char *begin) {
    constexpr std::string_view PREFIX = "gecode_";
    Call call{{}, take(), {}};
    while (call.name.substr(0, PREFIX.size()) == PREFIX) {
      call.name.remove_prefix(PREFIX.size());
    }
    for (expect("("); !accept(")"); accept(",")) {
      call.arguments.push_back(expression());
    }
    annotations([](std::string_view /*word*/) {});
    expect(";");
    call.item = since(begin);
    if (!note_bound(call)) {
      outline.calls.push_back(std::move(call));
    }
  }

  void solve(const char *begin) {
    annotations([this](std::string_view word) {
      if (const auto found = symbols.find(word); found != symbols.end()) {
        pin(found->second.terms, {});
      }
    });
    const char *goal = next.data();
    if (take() != "satisfy") {
      outline.maximises = last == "maximize";
      const Terms objective = expression();
      outline.objective = objective.size() == 1 ? objective[0].variable : -1;
    }
    outline.goal = since(goal);
    expect(";");
    outline.solve_item = since(begin);
  }

  struct Symbol {
    Terms terms;
    /// The terms for each entry of an array.
    int stride = 1;
  };

  Outline outline;
  std::unordered_map<std::string_view, Symbol> symbols;
  std::string_view rest;
  std::string_view last;
  std::string_view next;
};

} // namespace

Outline read_outline(std::string_view text) {
  return Reader(text).run();
}

} // namespace PmWct::Fzn
