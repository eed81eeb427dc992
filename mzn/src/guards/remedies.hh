// The ways to post a constraint that Gecode would get wrong. guards.cpp says when each is needed.
#ifndef PM_WCT_MZN_GUARDS_REMEDIES_HH
#define PM_WCT_MZN_GUARDS_REMEDIES_HH

#include <gecode/flatzinc.hh>

#include <string_view>

namespace PmWct::Fzn::Guards {

using Gecode::FlatZinc::ConExpr;
using Gecode::FlatZinc::FlatZincSpace;

/// Posts `call` in a space that has not failed. Throws as Gecode's post functions do.
using Remedy = void (*)(FlatZincSpace &space, const ConExpr &call);

/// Gecode's own post function.
void native(FlatZincSpace &space, const ConExpr &call);

/// Runs `post` on a call in which each repeat of a variable is a new variable, equal to it.
void unshared(FlatZincSpace &space, const ConExpr &call, Remedy post);

/// Whether the call's name has this part, such as "_imp".
inline bool named(const ConExpr &call, std::string_view part) {
  return call.id.find(part) != std::string::npos;
}

/// The last argument of a call whose name has _reif or _imp.
inline Gecode::Reify control(FlatZincSpace &space, const ConExpr &call) {
  return {space.arg2BoolVar(call[call.size() - 1]),
          named(call, "_imp") ? Gecode::RM_IMP : Gecode::RM_EQV};
}

// integers.cpp
void large_sum_on_integers(FlatZincSpace &space, const ConExpr &call);
void disequality_by_equality(FlatZincSpace &space, const ConExpr &call);
void on_bounds(FlatZincSpace &space, const ConExpr &call);
void sort_without_holes(FlatZincSpace &space, const ConExpr &call);
void table_without_rows(FlatZincSpace &space, const ConExpr &call);
void table_with_spare_column(FlatZincSpace &space, const ConExpr &call);
void bins_from_zero(FlatZincSpace &space, const ConExpr &call);
void implied_clause(FlatZincSpace &space, const ConExpr &call);
void xor_of_two(FlatZincSpace &space, const ConExpr &call);

// sets.cpp
void link_known_elements(FlatZincSpace &space, const ConExpr &call);
void order_by_elements(FlatZincSpace &space, const ConExpr &call);
void cardinality_as_variable(FlatZincSpace &space, const ConExpr &call);

// floats.cpp
void product_of_magnitudes(FlatZincSpace &space, const ConExpr &call);
void quotient_by_product(FlatZincSpace &space, const ConExpr &call);
void inequality_with_equality(FlatZincSpace &space, const ConExpr &call);
void tangent_off_its_fixpoint(FlatZincSpace &space, const ConExpr &call);

// splitting.cpp
bool splits_huge_domain(FlatZincSpace &space, Gecode::FlatZinc::AST::Node *annotation);
void split_in_64_bits(FlatZincSpace &space, Gecode::FlatZinc::AST::Node *annotation,
                      const Gecode::FlatZinc::FlatZincOptions &options);

} // namespace PmWct::Fzn::Guards

#endif
