// Turns relations into rows of the form sum <= 0, with as few and as tight rows as it can.
#include "reader/study.hh"

#include <array>
#include <map>
#include <numeric>

namespace PmWct::Fzn::Reader {
namespace {

/// Throughout, `when` is a form that is 0 or 1, and what is stated holds if it is 1.
class Lineariser {
public:
  Lineariser(Study &read, const Relation &source)
      : study(read), columns(read.columns), relation(source) {}

  void run() {
    const Affine form = study.resolve(relation.form);
    const Affine when = study.resolve(relation.condition);
    if (form.overflowed || when.overflowed) {
      study.mark_unread(relation.call);
    } else if (relation.is_gap) {
      add(form, true);
    } else {
      state(when, form, relation.kind);
    }
    if (relation.equivalence && !form.overflowed && !when.overflowed) {
      const bool is_order = relation.kind == Linear::AT_MOST;
      const auto opposite = relation.kind == Linear::EQUAL ? Linear::UNEQUAL : Linear::EQUAL;
      state(when.complement(), is_order ? form.complement() : form,
            is_order ? Linear::AT_MOST : opposite);
    }
  }

private:
  void add(Affine form, bool is_gap = false) {
    form = columns.tidy(std::move(form));
    if (columns.range(form).max <= 0) {
      return;
    }
    if (form.overflowed || !study.afford(form.entries.size() + 1)) {
      study.mark_unread(relation.call);
      return;
    }
    std::int64_t unit = 0;
    for (const Entry &entry : form.entries) {
      unit = std::gcd(unit, entry.weight);
    }
    if (unit > 1) {
      for (Entry &entry : form.entries) {
        entry.weight /= unit;
      }
      form.constant = form.constant / unit + (form.constant % unit > 0 ? 1 : 0);
    }
    study.rows.push_back({std::move(form), relation.call, relation.owner, is_gap});
  }

  /// Relaxes the row by as much as it can be broken.
  void add_when(const Affine &when, Affine form) {
    form = columns.tidy(std::move(form));
    const Wide most = columns.range(form).max;
    if (most > 0) {
      add(form.add(-most, when.complement()));
    }
  }

  void state(const Affine &when, const Affine &form, Linear::Relation kind) {
    const Range range = columns.range(form);
    if (columns.range(when).max <= 0 ||
        (kind != Linear::UNEQUAL && range.min == 0 && range.max == 0)) {
      return;
    }
    if (state_by_cases(when, form, kind) || state_for_pair(when, form, kind)) {
      return;
    }
    if (kind != Linear::UNEQUAL) {
      at_most(when, form);
    }
    if (kind == Linear::EQUAL) {
      at_most(when, form.times(-1));
    } else if (kind == Linear::UNEQUAL && (range.min == 0 || range.max == 0)) {
      at_most(when, form.times(range.min == 0 ? 1 : -1).complement());
    } else if (kind == Linear::UNEQUAL && range.min < 0 && range.max > 0) {
      add(when, true);
    }
  }

  bool state_by_cases(const Affine &when, const Affine &form, Linear::Relation kind) {
    const std::vector<Case> cases = columns.cases(form);
    Affine broken = Affine(when).add(-1);
    for (const Case &one : cases) {
      const bool holds =
          kind == Linear::AT_MOST ? one.value <= 0 : (one.value == 0) == (kind == Linear::EQUAL);
      one.add_to(broken, holds ? 0 : 1);
    }
    if (!cases.empty()) {
      add(std::move(broken));
    }
    return !cases.empty();
  }

  /// Compares two jobs value by value, which keeps the machines interchangeable.
  bool state_for_pair(const Affine &when, const Affine &form, Linear::Relation kind) {
    if (kind == Linear::AT_MOST || form.entries.size() > 2 * static_cast<std::size_t>(columns.m)) {
      return false;
    }
    std::vector<Affine> sides = columns.parts(form);
    if (sides.size() != 2) {
      return false;
    }
    sides = {sides[0].add(form.constant), sides[1].times(-1)};
    std::map<Wide, std::array<Affine, 2>> takes;
    for (const int side : {0, 1}) {
      const std::vector<Case> cases = columns.cases(sides[side]);
      if (cases.empty()) {
        return false;
      }
      for (const Case &one : cases) {
        one.add_to(takes[one.value][side], 1);
      }
    }
    for (const auto &[value, both] : takes) {
      if (kind == Linear::UNEQUAL) {
        add_when(when, Affine(both[0]).add(1, both[1]).add(-1));
      } else {
        add_when(when, Affine(both[0]).add(-1, both[1]));
        add_when(when, Affine(both[1]).add(-1, both[0]));
      }
    }
    return true;
  }

  /// Returns a form that is 1 if the part is above its least value, and by how much it then is at
  /// least. The form of a variable with more than two values is only positive.
  [[nodiscard]] std::pair<Affine, Wide> rise_of(const Affine &part) const {
    const Range range = columns.range(part);
    const std::vector<Case> cases = columns.cases(part);
    if (cases.empty()) {
      return {Affine(part).add(-range.min), std::abs(part.entries[0].weight)};
    }
    std::pair<Affine, Wide> rise{{}, range.max - range.min};
    for (const Case &one : cases) {
      if (one.value > range.min) {
        one.add_to(rise.first, 1);
        rise.second = std::min(rise.second, one.value - range.min);
      }
    }
    return rise;
  }

  /// If the row leaves no part room to rise, says that of each part alone, which is much tighter.
  bool pin_parts(const Affine &when, const Affine &form) {
    const Wide spare = -columns.range(form).min;
    if (spare < 0 || form.entries.size() < 2 || form.overflowed) {
      return false;
    }
    std::vector<Affine> rises;
    for (const Affine &part : columns.parts(form)) {
      auto [rise, step] = rise_of(part);
      if (step <= spare) {
        return false;
      }
      rises.push_back(std::move(rise));
    }
    for (Affine &rise : rises) {
      add_when(when, std::move(rise));
    }
    return true;
  }

  /// A row whose only variable has two values may be a condition in disguise, such as
  /// load <= most * open. Returns whether the rows for that say it all.
  bool pin_by_switch(const Affine &form) {
    const std::size_t size = form.entries.size();
    if (size < 3 || columns.variable(form.entries[size - 2].column) >= 0) {
      return false;
    }
    const Entry last = form.entries.back();
    const std::vector<Case> cases = columns.cases({{last}});
    if (columns.variable(last.column) < 0 || cases.empty()) {
      return false;
    }
    const Case &worse = cases[last.weight > 0 ? 1 : 0];
    Affine when;
    worse.add_to(when, 1);
    Affine rest = form;
    rest.entries.pop_back();
    return pin_parts(when, rest.add(worse.value)) &&
           columns.range(rest).max <= std::abs(last.weight);
  }

  void at_most(const Affine &when, const Affine &form) {
    if (!(when.entries.empty() ? pin_by_switch(form) : pin_parts(when, form))) {
      add_when(when, form);
    }
  }

  Study &study;
  const Columns &columns;
  const Relation &relation;
};

} // namespace

void linearise(Study &study) {
  for (const Relation &relation : std::exchange(study.relations, {})) {
    Lineariser(study, relation).run();
  }
}

} // namespace PmWct::Fzn::Reader
