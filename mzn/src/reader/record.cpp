// Wraps Gecode's post functions, and copies their arguments.
#include "reader/record.hh"

#include "model.hh"

#include <gecode/flatzinc/registry.hh>

#include <set>
#include <sstream>

namespace PmWct::Fzn::Reader {
namespace {

namespace FlatZinc = Gecode::FlatZinc;
namespace AST = FlatZinc::AST;

/// Each also with the suffixes _reif and _imp.
constexpr const char *KINDS =
    "all_different_int all_equal_int among array_bool_and array_bool_element array_bool_or "
    "array_int_element array_int_maximum array_int_minimum array_var_bool_element "
    "array_var_int_element at_least_int at_most_int bin_packing_load bool2int bool_and bool_clause "
    "bool_not bool_or bool_xor count cumulatives global_cardinality global_cardinality_closed "
    "global_cardinality_low_up global_cardinality_low_up_closed int_abs int_div int_in int_max "
    "int_min int_minus int_mod int_negate int_plus int_pow int_times member_int nvalue "
    "schedule_unary set_in "
    "table_bool table_int";

using Names = std::set<std::string, std::less<>>;

Names make_names() {
  std::string kinds = KINDS;
  for (const char *family : {" int_", " int_lin_", " bool_", " bool_lin_"}) {
    for (const char *relation : {"eq", "ne", "le", "lt", "ge", "gt"}) {
      kinds.append(family).append(relation);
    }
  }
  Names names;
  std::istringstream words(kinds);
  for (std::string kind; words >> kind;) {
    names.insert({kind, kind + "_reif", kind + "_imp"});
  }
  return names;
}

const Names &names() {
  static const Names all = make_names();
  return all;
}

void append_set(const AST::SetLit &set, Terms &terms) {
  if (set.interval) {
    terms.insert(terms.end(), {Term::constant(set.min), Term::constant(set.max)});
  }
  for (std::size_t i = 0; !set.interval && i < set.s.size(); i++) {
    terms.insert(terms.end(), 2, Term::constant(set.s[i]));
  }
}

/// Returns false for what a term cannot stand for.
bool append(Model &model, AST::Node *node, Terms &terms) {
  if (node->isInt()) {
    terms.push_back(Term::constant(node->getInt()));
  } else if (node->isIntVar()) {
    terms.push_back({model.record.number({model.iv[node->getIntVar()], {}})});
  } else if (node->isBoolVar()) {
    terms.push_back({model.record.number({{}, model.bv[node->getBoolVar()]})});
  } else if (node->isBool()) {
    terms.push_back(Term::constant(node->getBool() ? 1 : 0));
  } else {
    return false;
  }
  return true;
}

std::vector<Terms> arguments_of(Model &model, const FlatZinc::ConExpr &call) {
  std::vector<Terms> arguments(call.size());
  bool is_plain = true;
  for (int i = 0; i < call.size(); i++) {
    if (call[i]->isArray()) {
      for (AST::Node *element : call[i]->getArray()->a) {
        is_plain = is_plain && append(model, element, arguments[i]);
      }
    } else if (call[i]->isSet()) {
      append_set(*call[i]->getSet(), arguments[i]);
    } else {
      is_plain = is_plain && append(model, call[i], arguments[i]);
    }
  }
  return is_plain ? arguments : std::vector<Terms>();
}

FlatZinc::Registry &original_registry() {
  static FlatZinc::Registry original = FlatZinc::registry();
  return original;
}

void post_and_note(FlatZinc::FlatZincSpace &space, const FlatZinc::ConExpr &call,
                   AST::Node * /*annotations*/) {
  original_registry().post(space, call);
  auto &model = static_cast<Model &>(space);
  if (!model.record.is_open || model.failed()) {
    return;
  }
  constexpr std::string_view PREFIX = "gecode_";
  std::string_view name = call.id;
  name.remove_prefix(name.substr(0, PREFIX.size()) == PREFIX ? PREFIX.size() : 0);
  if (const auto known = names().find(name); known != names().end()) {
    model.record.calls.push_back({{}, *known, arguments_of(model, call)});
  }
}

} // namespace

int Record::number(const Handle &variable) {
  const void *key = variable.is_integer() ? static_cast<const void *>(variable.integer.varimp())
                                          : variable.boolean.varimp();
  const auto [place, is_new] = numbers.emplace(key, static_cast<int>(variables.size()));
  if (is_new) {
    variables.push_back(variable);
  }
  return place->second;
}

int Record::find(const Gecode::IntVar &variable) const {
  const auto found = numbers.find(variable.varimp());
  return found == numbers.end() ? -1 : found->second;
}

bool is_recorded(std::string_view name) {
  return names().count(name) > 0;
}

// The registry also files each name under the prefix gecode_. A name that Gecode lacks is still
// refused, by the original registry.
void install_recorder() {
  original_registry();
  for (const std::string &name : names()) {
    FlatZinc::registry().add(name, post_and_note);
  }
}

} // namespace PmWct::Fzn::Reader
