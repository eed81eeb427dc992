// A shop's checked times and weights.
#ifndef PM_WCT_SHOP_DURATIONS_HH
#define PM_WCT_SHOP_DURATIONS_HH

#include "arguments.hh"

#include <pm_wct/shop.hh>

#include <unordered_map>

namespace PmWct {

class Durations {
public:
  /// Throws like the post functions.
  Durations(const char *name, const Shop &shop);

  [[nodiscard]] int jobs() const {
    return static_cast<int>(w.size());
  }
  [[nodiscard]] bool is_table() const {
    return !column.empty();
  }
  [[nodiscard]] bool runs(int machine) const {
    return machine != absent;
  }
  /// Takes a value that is absence or has a column.
  [[nodiscard]] std::int64_t on(int job, int machine) const {
    if (!runs(machine) || !is_table()) {
      return runs(machine) ? p[job] : 0;
    }
    return p[static_cast<std::size_t>(job) * column.size() + column.at(machine)];
  }
  /// The least and the greatest time on the machines that would run the job; 0 if there is none.
  [[nodiscard]] std::pair<std::int64_t, std::int64_t> range(int job,
                                                            Gecode::Int::IntView machine) const;
  [[nodiscard]] bool may_be_absent(Gecode::Int::IntView machine) const {
    return absent && machine.in(*absent);
  }

  /// Removes the values without a column.
  void restrict(Gecode::Home home, const Gecode::IntVarArgs &machine) const;
  /// If the domains leave each job one time and no way out: those times.
  [[nodiscard]] std::optional<Gecode::IntArgs> if_plain(const Gecode::IntVarArgs &machine) const;

  std::vector<std::int64_t> w;
  std::optional<int> absent;

private:
  std::vector<int> p;
  std::unordered_map<int, std::size_t> column;
};

} // namespace PmWct

#endif
