// Checks FlatZinc text for what Gecode's reader would crash on or reject without saying why.
#ifndef PM_WCT_MZN_SCREEN_HH
#define PM_WCT_MZN_SCREEN_HH

#include <iosfwd>
#include <string>

namespace PmWct::Fzn {

/// Returns `text` with each variable's range clipped to Gecode's integers, and says so on
/// `warnings`. Throws InputError for any other integer beyond them, for an empty domain, and for
/// one of Gecode's constraints with the wrong number of arguments.
std::string screen(std::string text, std::ostream &warnings);

} // namespace PmWct::Fzn

#endif
