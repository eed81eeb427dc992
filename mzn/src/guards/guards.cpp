// The list of Gecode's faults, and the guard for each.
#include "guards.hh"

#include <gecode/flatzinc/registry.hh>

namespace PmWct::Fzn {
namespace {

using namespace Gecode;

// A variable in two columns gave rows that are not in the table, until 6.3.0.
void post_table(FlatZinc::FlatZincSpace &space, const FlatZinc::ConExpr &call,
                FlatZinc::AST::Node * /*annotations*/) {
  IntVarArgs columns = space.arg2intvarargs(call[0]);
  unshare(space, columns);
  extensional(space, columns, space.arg2tupleset(space.arg2intargs(call[1]), columns.size()));
}

} // namespace

void install_guards() {
  static bool installed = false;
  if (!installed && GECODE_VERSION_NUMBER < 600300) {
    FlatZinc::registry().add("gecode_table_int", post_table);
  }
  installed = true;
}

} // namespace PmWct::Fzn
