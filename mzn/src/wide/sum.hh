// Weighted sums of integer variables that need no Gecode variable, and so may exceed its limit.
#ifndef PM_WCT_MZN_WIDE_SUM_HH
#define PM_WCT_MZN_WIDE_SUM_HH

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace PmWct::Fzn {

__extension__ using Wide = __int128;

/// Its weights fit 64 bits and its constant 65, so its values fit Wide.
struct Sum {
  /// By the number of the variable. None is 0.
  std::map<int, Wide> weights;
  Wide constant = 0;

  /// Adds `factor` times `other`. Throws InputError if a number outgrows 64 bits.
  void add(Wide factor, const Sum &other);
};

/// Returns `value`. Throws InputError, with `what` as the subject, if it does not fit.
std::int64_t in_64_bits(Wide value, const std::string &what);

/// The parts of a model that stand beside Gecode's FlatZinc.
struct Sums {
  /// What to minimise instead of the solve item's variable.
  std::optional<Sum> objective;
  std::vector<Sum> at_most_zero;
  /// The names and values of the output variables that Gecode does not hold.
  std::vector<std::pair<std::string, Sum>> printed;
  /// The numbers of all their variables, rising. The constraint pm_wct_terms lists them.
  std::vector<int> variables;
};

} // namespace PmWct::Fzn

#endif
