// Checks a shop, and looks its times up.
#include "shop/durations.hh"

namespace PmWct {

using namespace Gecode;

Durations::Durations(const char *name, const Shop &shop)
    : w(shop.w.begin(), shop.w.end()), absent(shop.absent), p(shop.p.begin(), shop.p.end()) {
  const std::size_t width = std::max(shop.machines.size(), 1);
  if (p.size() != w.size() * width) {
    refuse<Int::ArgumentSizeMismatch>(name, "p has " + std::to_string(p.size()) + " entries, but " +
                                                std::to_string(w.size()) + " jobs need " +
                                                std::to_string(w.size() * width));
  }
  for (std::size_t i = 0; i < p.size(); i++) {
    if (p[i] < 0 || w[i / width] < 0) {
      const std::string entry =
          p[i] < 0 ? "p[" + std::to_string(i) : "w[" + std::to_string(i / width);
      refuse<Int::OutOfLimits>(name, entry + "] is negative");
    }
  }
  for (const int value : shop.machines) {
    if (!column.emplace(value, column.size()).second) {
      refuse<Int::ArgumentSame>(name, "machine " + std::to_string(value) + " has two columns");
    }
  }
}

std::pair<std::int64_t, std::int64_t> Durations::range(int job, Int::IntView machine) const {
  if (!is_table()) {
    const std::int64_t own = machine.assigned() ? on(job, machine.val()) : p[job];
    return {own, own};
  }
  std::pair<std::int64_t, std::int64_t> found{INT64_MAX, 0};
  for (Int::ViewValues<Int::IntView> value(machine); value(); ++value) {
    if (runs(value.val())) {
      const std::int64_t own = on(job, value.val());
      found = {std::min(found.first, own), std::max(found.second, own)};
    }
  }
  return {std::min(found.first, found.second), found.second};
}

void Durations::restrict(Home home, const IntVarArgs &machine) const {
  IntArgs values;
  for (const auto &entry : column) {
    values << entry.first;
  }
  if (absent) {
    values << *absent;
  }
  if (is_table()) {
    dom(home, machine, IntSet(values));
  }
}

std::optional<IntArgs> Durations::if_plain(const IntVarArgs &machine) const {
  IntArgs times;
  for (int j = 0; j < jobs(); j++) {
    const auto [least, most] = range(j, machine[j]);
    if (least < most || may_be_absent(machine[j])) {
      return std::nullopt;
    }
    times << static_cast<int>(least);
  }
  return times;
}

} // namespace PmWct
