// Sweeps each job's starts on each of its machines, and joins what the ranges say.
#include "reader/curves.hh"

#include "reader/sweep.hh"
#include "rules/hooks.hh"
#include "watchdog.hh"

namespace PmWct::Fzn::Reader {
namespace {

/// Sweeping may take this many steps for each entry that reading has room for.
constexpr std::uint64_t SWEEP_STEPS_PER_ENTRY = 32;
/// Of one job on one machine.
constexpr int MOST_RANGES = 1 << 16;

bool is_same(const std::vector<Piece> &a, const std::vector<Piece> &b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const Piece &x, const Piece &y) {
    return std::tie(x.first, x.last, x.value, x.slope) ==
           std::tie(y.first, y.last, y.value, y.slope);
  });
}

std::int64_t value_after(const Piece &piece, std::int64_t starts) {
  return piece.value + piece.slope * starts;
}

void append(std::vector<Piece> &pieces, const Piece &piece) {
  Piece *last = pieces.empty() ? nullptr : &pieces.back();
  if (last != nullptr && last->last + 1 == piece.first && last->slope == piece.slope &&
      value_after(*last, std::int64_t{piece.first} - last->first) == piece.value) {
    last->last = piece.last;
  } else {
    pieces.push_back(piece);
  }
}

} // namespace

Curves::Curves(const Study &study, const std::vector<int> &other_calls, const Links &links,
               Rules &rules) {
  if (links.start.empty() || study.record.calls.empty()) {
    return;
  }
  for (int k = 0; k < study.columns.m; k++) {
    absent_index = study.machine_values[k] == links.absent ? k : absent_index;
  }
  Sweep sweep(study, other_calls, links.reserved);
  for (int job = 0; job < static_cast<int>(links.start.size()) && !Watchdog::stopping(); job++) {
    if (links.variable[job] < 0 || !sweep.is_watched(links.variable[job])) {
      continue;
    }
    const bool has_table =
        job < static_cast<int>(study.columns.domains.size()) && !study.columns.domains[job].empty();
    Survey survey{job, {}, {}, 0, {}, {}};
    bool complete = has_table || !links.may_be_absent[job];
    for (const int machine : has_table ? study.columns.domains[job] : std::vector{-1}) {
      complete = complete && sweep_machine(study, sweep, links, machine, survey);
    }
    if (complete) {
      adopt(study, links, std::move(survey), rules);
    }
  }
}

/// Returns false if that takes too long.
bool Curves::sweep_machine(const Study &study, Sweep &sweep, const Links &links, int machine,
                           Survey &survey) {
  const bool absent = machine >= 0 && study.machine_values[machine] == links.absent;
  std::vector<std::pair<int, int>> allowed;
  bool has_holes = false;
  int ranges = 0;
  for (Gecode::IntVarRanges range(links.start[survey.job]); range(); ++range) {
    for (std::int64_t first = absent ? range.min() : std::max(range.min(), 0); first <= range.max();
         first += sweep.reach() + 1) {
      if (++ranges > MOST_RANGES || sweep.work() > SWEEP_STEPS_PER_ENTRY * study.room) {
        return false;
      }
      if (!sweep.assume(survey.job, machine, links.variable[survey.job], first, range.max())) {
        has_holes = true;
        continue;
      }
      const Piece own{static_cast<int>(first), static_cast<int>(first + sweep.reach())};
      const bool goes_on = !allowed.empty() && allowed.back().second + 1 == own.first;
      (goes_on ? allowed.back() : allowed.emplace_back(own.first, 0)).second = own.last;
      note_range(study, sweep, machine, absent, own, survey);
    }
  }
  if (has_holes && !absent) {
    survey.allowed[machine] = std::move(allowed);
  }
  return true;
}

void Curves::note_range(const Study &study, const Sweep &sweep, int machine, bool absent,
                        Piece range, Survey &survey) {
  survey.starts += sweep.reach() + 1;
  survey.calls.insert(sweep.calls().begin(), sweep.calls().end());
  for (const int variable : sweep.found()) {
    const auto &[kind, line] = sweep.finding(variable);
    Curve &curve = survey.curves[variable];
    range.value = static_cast<std::int64_t>(line.value - study.columns.bounds[variable].min);
    range.slope = sweep.reach() == 0 ? 0 : static_cast<std::int64_t>(line.slope);
    survey.exact_starts[variable] += kind == Sweep::Finding::FLOOR ? 0 : sweep.reach() + 1;
    curve.by_equation = curve.by_equation && kind == Sweep::Finding::EQUATION;
    if (absent) {
      const auto [least, most] = std::minmax({range.value, value_after(range, sweep.reach())});
      const Range known = curve.if_absent.value_or(Range{least, most});
      curve.if_absent = {std::min<Wide>(known.min, least), std::max<Wide>(known.max, most)};
    } else if (range.value != 0 || range.slope != 0) {
      append(curve.pieces[machine], range);
    }
  }
}

void Curves::adopt(const Study &study, const Links &links, Survey survey, Rules &rules) {
  const int job = survey.job;
  std::size_t running = 1;
  if (job < static_cast<int>(study.columns.domains.size()) && !study.columns.domains[job].empty()) {
    const std::vector<int> &own = study.columns.domains[job];
    running =
        own.size() - static_cast<std::size_t>(std::count(own.begin(), own.end(), absent_index));
  }
  for (auto &[machine, allowed] : survey.allowed) {
    Ruled::assume_starts(rules, job,
                         machine < 0 ? std::nullopt : std::optional(study.machine_values[machine]),
                         std::move(allowed));
  }
  for (auto &[variable, curve] : survey.curves) {
    curve.job = job;
    curve.exact = survey.exact_starts[variable] == survey.starts;
    const std::vector<Piece> first =
        curve.pieces.empty() ? std::vector<Piece>() : curve.pieces.begin()->second;
    const auto is_first = [&](const auto &entry) { return is_same(entry.second, first); };
    if (curve.pieces.size() == running &&
        std::all_of(curve.pieces.begin(), curve.pieces.end(), is_first)) {
      curve.pieces = {{-1, first}};
    }
    const auto [known, is_new] = curves.try_emplace(variable, curve);
    if (!is_new && !known->second.exact) {
      known->second = std::move(curve);
      shared.insert(variable);
    }
  }
  for (const int call : survey.calls) {
    near.emplace_back(call, job, links.variable[job]);
  }
}

void Curves::hide(Study &study, std::vector<bool> &hidden) const {
  for (const auto &[variable, curve] : curves) {
    hidden[variable] = hidden[variable] || curve.exact;
    study.claimed[variable] = study.claimed[variable] || (curve.exact && !curve.by_equation);
  }
}

int Curves::count_in(const Study &study, const Affine &form) const {
  return static_cast<int>(
      std::count_if(form.entries.begin(), form.entries.end(), [&](const Entry &entry) {
        const int variable = study.columns.variable(entry.column);
        return curves.count(variable) > shared.count(variable);
      }));
}

// A floor is taken only where it is all that the bound would know of the variable.
std::optional<Expression> Curves::take_from(const Study &study, Affine &objective,
                                            const std::vector<bool> &hidden) {
  std::set<int> ruled = shared;
  for (const Row &row : study.rows) {
    const auto is_hidden = [&](const Entry &entry) {
      const int variable = study.columns.variable(entry.column);
      return variable >= 0 && variable < static_cast<int>(hidden.size()) && hidden[variable];
    };
    const std::vector<Entry> &entries = row.form.entries;
    for (std::size_t i = 0,
                     end = curves.empty() || std::any_of(entries.begin(), entries.end(), is_hidden)
                               ? 0
                               : entries.size();
         i < end; i++) {
      if (entries[i].weight < 0) {
        ruled.insert(study.columns.variable(entries[i].column));
      }
    }
  }
  std::optional<Expression> taken;
  Affine rest = Affine::number(objective.constant);
  for (const auto &[column, weight] : objective.entries) {
    const int variable = study.columns.variable(column);
    const auto found = curves.find(variable);
    if (found == curves.end() ||
        (!found->second.exact && (weight < 0 || ruled.count(variable) > 0))) {
      rest.add_entry(column, weight);
      continue;
    }
    Curve &curve = found->second;
    curve.taken = true;
    taken = taken ? std::move(taken) : Expression();
    rest.add(weight * study.columns.bounds[variable].min);
    if (curve.exact && curve.if_absent && absent_index) {
      rest.add_entry(study.columns.placement(curve.job, *absent_index),
                     weight * (weight > 0 ? curve.if_absent->min : curve.if_absent->max));
    }
    for (const auto &[machine, pieces] : curve.pieces) {
      *taken += weight * (machine < 0 ? by_start(curve.job, pieces)
                                      : by_start(curve.job, study.machine_values[machine], pieces));
    }
  }
  rest.overflowed = rest.overflowed || objective.overflowed;
  objective = study.columns.tidy(std::move(rest));
  return taken;
}

void Curves::mark_read(Study &study) const {
  for (const auto &[call, job, start] : near) {
    bool is_read = true;
    for (const Terms &terms : study.record.calls[call].arguments) {
      for (const Term &term : terms) {
        if (!term.is_variable() || term.variable == start) {
          continue;
        }
        const auto curve = curves.find(term.variable);
        const Affine own = study.form_of(term);
        const auto is_own = [&, m = study.columns.m, job = job](const Entry &entry) {
          return study.columns.variable(entry.column) < 0 && entry.column / m == job;
        };
        is_read = is_read &&
                  (curve != curves.end()
                       ? curve->second.job == job && (curve->second.exact || curve->second.taken)
                       : std::all_of(own.entries.begin(), own.entries.end(), is_own));
      }
    }
    study.unread[call] = study.unread[call] && !is_read;
  }
}

} // namespace PmWct::Fzn::Reader
