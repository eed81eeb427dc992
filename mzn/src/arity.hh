// The number of arguments that each of Gecode's FlatZinc constraints takes.
#ifndef PM_WCT_MZN_ARITY_HH
#define PM_WCT_MZN_ARITY_HH

#include <cstddef>
#include <optional>
#include <string_view>

namespace PmWct::Fzn {

/// Returns nothing for a constraint that is not Gecode's. Where a constraint has several forms,
/// `given` picks the one.
std::optional<std::size_t> gecode_arity(std::string_view constraint, std::size_t given);

} // namespace PmWct::Fzn

#endif
