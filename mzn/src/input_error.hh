// The error for a model or command line that cannot be accepted.
#ifndef PM_WCT_MZN_INPUT_ERROR_HH
#define PM_WCT_MZN_INPUT_ERROR_HH

#include <stdexcept>
#include <string>

namespace PmWct::Fzn {

/// Its message names the cause, for the user to read.
class InputError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// Adds the limits to a message of Gecode's that only says that a number is out of them.
inline std::string with_limits(const std::string &message) {
  if (message.find("out of limits") == std::string::npos) {
    return message;
  }
  if (message.find("Float") != std::string::npos) {
    return message + " (floats end at 1.8e308); give the variables smaller bounds";
  }
  return message + " (Gecode's integers end at 2147483646, and its sets at 1073741822)";
}

} // namespace PmWct::Fzn

#endif
