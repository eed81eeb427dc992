// The number of arguments that each of Gecode's FlatZinc constraints takes.
#ifndef PM_WCT_MZN_ARITY_HH
#define PM_WCT_MZN_ARITY_HH

#include <cstddef>
#include <optional>
#include <string_view>

namespace PmWct::Fzn {

/// Returns nothing for a constraint that is not Gecode's.
std::optional<std::size_t> gecode_arity(std::string_view constraint);

} // namespace PmWct::Fzn

#endif
