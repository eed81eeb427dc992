// The argument counts of Gecode's FlatZinc constraints, whose post functions do not check them.
#include "arity.hh"

#include <array>
#include <sstream>
#include <string>
#include <unordered_map>

namespace PmWct::Fzn {
namespace {

// Entry k lists the constraints with k + 1 arguments.
constexpr std::array<const char *, 6> NAMES_BY_ARITY = {
    "all_different_int all_equal_int array_bool_xor array_set_seq decreasing_bool decreasing_int "
    "increasing_bool increasing_int set_convex",

    "all_different_offset array_bool_and array_bool_lq array_bool_lt array_bool_or array_int_lq "
    "array_int_lt array_int_maximum array_int_minimum array_set_partition array_set_seq_union "
    "array_set_union bool2int bool_clause bool_eq bool_ge bool_gt bool_le bool_lt bool_ne "
    "bool_not circuit disjoint equal float_abs float_acos float_asin float_atan float_cos "
    "float_eq float_exp float_le float_ln float_log10 float_log2 float_lt float_ne float_sin "
    "float_sqrt float_tan int2float int_abs int_eq int_ge int_gt int_in int_le int_lt int_ne "
    "int_negate member_bool member_int nvalue schedule_unary set_card set_eq set_in set_le set_lt "
    "set_ne set_subset set_superset sort table_bool table_int",

    "among array_bool_element array_int_element array_set_element array_set_element_intersect "
    "array_set_element_partition array_set_element_union array_var_bool_element "
    "array_var_int_element array_var_set_element at_least_int at_most_int bool_and bool_left_imp "
    "bool_lin_eq bool_lin_ge bool_lin_gt bool_lin_le bool_lin_lt bool_lin_ne bool_or "
    "bool_right_imp bool_xor circuit_cost count float_div float_lin_eq float_lin_le float_lin_lt "
    "float_max float_min float_plus float_times global_cardinality global_cardinality_closed "
    "int_div int_lin_eq int_lin_ge int_lin_gt int_lin_le int_lin_lt int_lin_ne int_max int_min "
    "int_minus int_mod int_plus int_pow int_times link_set_to_booleans maximum_arg_bool_offset "
    "maximum_arg_int_offset minimum_arg_bool_offset minimum_arg_int_offset precede precede_set "
    "schedule_unary_optional set_diff set_intersect set_symdiff set_union",

    "array_set_element_intersect_in bin_packing_load circuit_cost_array cumulatives "
    "global_cardinality_low_up global_cardinality_low_up_closed int_set_channel inverse_offsets "
    "inverse_set nooverlap range set_weights",

    "among_seq_bool among_seq_int schedule_cumulative_optional",

    "regular",
};

std::unordered_map<std::string, std::size_t> make_arities() {
  std::unordered_map<std::string, std::size_t> arities;
  for (std::size_t index = 0; index < NAMES_BY_ARITY.size(); index++) {
    std::istringstream names(NAMES_BY_ARITY[index]);
    for (std::string name; names >> name;) {
      arities.emplace(name, index + 1);
      arities.emplace(name + "_reif", index + 2);
      arities.emplace(name + "_imp", index + 2);
    }
  }
  // These already have a result argument, which the implied form reuses.
  for (const std::string name :
       {"array_bool_and", "array_bool_or", "bool_and", "bool_or", "bool_xor"}) {
    arities[name + "_imp"] = arities[name];
  }
  return arities;
}

} // namespace

std::optional<std::size_t> gecode_arity(std::string_view constraint, std::size_t given) {
  static const auto arities = make_arities();
  for (const std::string_view prefix : {"fzn_", "gecode_", "gecode_"}) {
    if (constraint.substr(0, prefix.size()) == prefix) {
      constraint.remove_prefix(prefix.size());
    }
  }
  if (constraint == "bool_xor" && given == 2) {
    return given;
  }
  const auto entry = arities.find(std::string(constraint));
  if (entry == arities.end()) {
    return std::nullopt;
  }
  return entry->second;
}

} // namespace PmWct::Fzn
