// The list of Gecode's faults: what goes wrong, the version that ends it, and the remedy.
#include "guards.hh"

#include "remedies.hh"

#include <gecode/flatzinc/registry.hh>

#include <climits>
#include <limits>
#include <map>
#include <sstream>
#include <utility>

namespace PmWct::Fzn {
namespace Guards {
namespace {

namespace FlatZinc = Gecode::FlatZinc;

constexpr int GECODE_6_3 = 600300;
constexpr int GECODE_6_4 = 600400;
constexpr int NOT_YET = INT_MAX;

/// In place of a remedy: each repeat of a variable in the call becomes a variable of its own.
constexpr Remedy UNSHARE = nullptr;

struct Fault {
  /// As Gecode registers them.
  const char *constraints;
  int ended_by;
  Remedy remedy;
};

// Of two remedies for one constraint the later is called, and it falls back on the earlier.
constexpr Fault FAULTS[] = {
    // With one variable in two columns, rows that are not in the table pass.
    {"gecode_table_int gecode_table_int_reif gecode_table_int_imp "
     "gecode_table_bool gecode_table_bool_reif gecode_table_bool_imp",
     GECODE_6_3, UNSHARE},
    // A repeated variable gives false solutions, as x mod x = x.
    {"int_div int_mod", GECODE_6_3, UNSHARE},
    // A variable in both arrays loses solutions.
    {"inverse_offsets", GECODE_6_3, UNSHARE},
    // A repeated item may be taken for the wrong position, and an index among the items is refused.
    {"gecode_minimum_arg_int_offset gecode_maximum_arg_int_offset "
     "gecode_minimum_arg_bool_offset gecode_maximum_arg_bool_offset",
     GECODE_6_3, UNSHARE},
    // A repeated variable gives false solutions, as true for x in [x, x, false].
    {"increasing_bool decreasing_bool", NOT_YET, UNSHARE},
    // A repeated set loses solutions.
    {"gecode_range array_set_seq array_set_seq_union", NOT_YET, UNSHARE},
    // Two rectangles with the same variable for a coordinate may be refused.
    {"gecode_nooverlap", NOT_YET, UNSHARE},
    // 0 passes for its own logarithm.
    {"float_log2 float_log10", NOT_YET, UNSHARE},

    // A sum of Booleans that is compared with a variable loses the values beyond 32 bits.
    {"int_lin_eq_reif int_lin_ne_reif int_lin_le_reif int_lin_lt_reif int_lin_ge_reif "
     "int_lin_gt_reif int_lin_eq_imp int_lin_ne_imp int_lin_le_imp int_lin_lt_imp int_lin_ge_imp "
     "int_lin_gt_imp bool_lin_eq_reif bool_lin_ne_reif bool_lin_le_reif bool_lin_lt_reif "
     "bool_lin_ge_reif bool_lin_gt_reif bool_lin_eq_imp bool_lin_ne_imp bool_lin_le_imp "
     "bool_lin_lt_imp bool_lin_ge_imp bool_lin_gt_imp",
     NOT_YET, large_sum_on_integers},
    // Over Booleans whose coefficients share a factor, the test of the constant is inverted.
    {"int_lin_ne_reif int_lin_ne_imp bool_lin_ne_reif bool_lin_ne_imp", GECODE_6_3,
     disequality_by_equality},
    // Domain propagation loses solutions. Gecode 6.4 mends only some of the causes.
    {"gecode_global_cardinality gecode_global_cardinality_closed global_cardinality_low_up "
     "global_cardinality_low_up_closed",
     NOT_YET, on_bounds},
    // Propagation may never end once a bound has jumped over a hole.
    {"sort", GECODE_6_4, sort_without_holes},
    // An empty table frees its memory in the wrong way.
    {"gecode_table_int gecode_table_int_reif gecode_table_int_imp "
     "gecode_table_bool gecode_table_bool_reif gecode_table_bool_imp",
     GECODE_6_3, table_without_rows},
    // A value above all those of the last column makes it read past the end of the table.
    {"gecode_table_int_reif gecode_table_int_imp gecode_table_bool_reif gecode_table_bool_imp",
     GECODE_6_4, table_with_spare_column},
    // It makes a variable for each number below the first bin's.
    {"gecode_bin_packing_load", NOT_YET, bins_from_zero},
    // It is posted as an equivalence.
    {"bool_clause_imp", NOT_YET, implied_clause},
    // FlatZinc also has a form with two arguments, of which Gecode would read a third.
    {"bool_xor", NOT_YET, xor_of_two},

    // What is known of the set when it is posted may never reach the Booleans. Gecode 6.3 mends
    // only some of that.
    {"gecode_link_set_to_booleans", NOT_YET, link_known_elements},
    // Gecode orders sets by their characteristic vectors, and MiniZinc by their sorted elements.
    {"set_le set_lt set_le_reif set_lt_reif", NOT_YET, order_by_elements},
    // A negative constant is an error, where it should fail.
    {"set_card", NOT_YET, cardinality_as_variable},

    // A factor that may be 0 fixes the other's sign, which loses 0 * -1 = 0.
    {"float_times", GECODE_6_4, product_of_magnitudes},
    // A divisor that may be 0 does the same, and 0 / 0 passes for any number.
    {"float_div", NOT_YET, quotient_by_product},
    // A sum that equals the limit passes for both true and false.
    {"float_lin_le_reif float_lin_lt_reif", NOT_YET, inequality_with_equality},
    // tan(x) = x loses the solution 0.
    {"float_tan", NOT_YET, tangent_off_its_fixpoint},
};

// The middle of a float's range overflows beyond this, and the search then never ends.
constexpr int MIDDLE_OVERFLOWS_UNTIL = GECODE_6_4;
constexpr double LARGEST_SAFE_FLOAT = std::numeric_limits<double>::max() / 2;

struct Guard {
  bool unshares = false;
  Remedy remedy = native;
};

std::map<std::string, Guard> needed_guards() {
  std::map<std::string, Guard> guards;
  for (const Fault &fault : FAULTS) {
    std::istringstream names(GECODE_VERSION_NUMBER < fault.ended_by ? fault.constraints : "");
    for (std::string name; names >> name;) {
      if (fault.remedy == UNSHARE) {
        guards[name].unshares = true;
      } else {
        guards[name].remedy = fault.remedy;
      }
    }
  }
  return guards;
}

const std::map<std::string, Guard> &guards() {
  static const auto needed = needed_guards();
  return needed;
}

FlatZinc::Registry &unguarded_registry() {
  static FlatZinc::Registry unguarded = FlatZinc::registry();
  return unguarded;
}

void post_guarded(FlatZincSpace &space, const ConExpr &call, FlatZinc::AST::Node * /*notes*/) {
  if (space.failed()) {
    return;
  }
  auto entry = guards().find(call.id);
  if (entry == guards().end()) {
    // The registry also knows each name with a prefix, such as "gecode_".
    entry = guards().find(call.id.substr(call.id.find('_') + 1));
  }
  if (entry->second.unshares) {
    unshared(space, call, entry->second.remedy);
  } else {
    entry->second.remedy(space, call);
  }
}

} // namespace

void native(FlatZincSpace &space, const ConExpr &call) {
  unguarded_registry().post(space, call);
}

} // namespace Guards

void install_guards() {
  static bool installed = false;
  if (std::exchange(installed, true)) {
    return;
  }
  Guards::unguarded_registry();
  for (const auto &entry : Guards::guards()) {
    Gecode::FlatZinc::registry().add(entry.first, Guards::post_guarded);
  }
}

void guard_variables(Gecode::FlatZinc::FlatZincSpace &space) {
  if (GECODE_VERSION_NUMBER >= Guards::MIDDLE_OVERFLOWS_UNTIL) {
    return;
  }
  constexpr double MOST = Guards::LARGEST_SAFE_FLOAT;
  for (const Gecode::FloatVar &x : space.fv) {
    // A range that lies wholly beyond is what the model asked for.
    if (!space.failed() && x.min() < MOST && x.max() > -MOST) {
      dom(space, x, -MOST, MOST);
    }
  }
}

// Gecode adds a variable's bounds in 32 bits to split its domain, and the search never ends if that
// overflows. No version ends this yet.
void post_guarded_search(Gecode::FlatZinc::FlatZincSpace &space,
                         const SearchAnnotations &annotations,
                         const Gecode::FlatZinc::FlatZincOptions &options,
                         const std::function<void(const SearchAnnotations &)> &native) {
  SearchAnnotations waiting;
  for (Gecode::FlatZinc::AST::Node *annotation : annotations) {
    if (Guards::splits_huge_domain(space, annotation)) {
      native(std::exchange(waiting, {}));
      Guards::split_in_64_bits(space, annotation, options);
    } else {
      waiting.push_back(annotation);
    }
  }
  native(waiting);
}

} // namespace PmWct::Fzn
