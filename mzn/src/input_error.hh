// The error for a model or command line that cannot be accepted.
#ifndef PM_WCT_MZN_INPUT_ERROR_HH
#define PM_WCT_MZN_INPUT_ERROR_HH

#include <stdexcept>

namespace PmWct::Fzn {

/// Its message names the cause, for the user to read.
class InputError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

} // namespace PmWct::Fzn

#endif
