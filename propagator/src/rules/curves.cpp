// Notes how each piece changes the sum where it begins and ends, and then goes through the times.
#include "rules/curves.hh"

namespace PmWct::Ruled {
namespace {

/// The sum is at_zero + slope * start, and a start is allowed if all sets of ranges hold it.
struct Change {
  Wide at_zero = 0;
  Wide slope = 0;
  int sets = 0;
};

using Changes = std::map<std::int64_t, Change>;

void note(Changes &changes, std::int64_t first, std::int64_t last, Change change) {
  for (const auto &[time, sign] : {std::pair(first, 1), std::pair(last + 1, -1)}) {
    Change &own = changes[std::max<std::int64_t>(time, 0)];
    own = {own.at_zero + sign * change.at_zero, own.slope + sign * change.slope,
           own.sets + sign * change.sets};
  }
}

void append(std::vector<pm_wct_piece> &pieces, pm_wct_piece piece) {
  if (!pieces.empty() && pieces.back().last + 1 == piece.first) {
    pm_wct_piece &last = pieces.back();
    const Wide step = Wide{piece.value} - last.value - Wide{last.slope} * (last.last - last.first);
    if ((last.first == last.last || step == last.slope) &&
        (piece.first == piece.last || step == piece.slope)) {
      last.slope = static_cast<std::int64_t>(step);
      last.last = piece.last;
      return;
    }
  }
  pieces.push_back(piece);
}

} // namespace

void Curves::add(const Statement::Term &term) {
  if (term.weight != 0) {
    terms.emplace(term.job, term);
  }
}

Wide Curves::factor() const {
  Wide found = 0;
  for (const auto &[job, term] : terms) {
    for (const Piece &piece : *term.pieces) {
      found = common_factor(term.weight * common_factor(piece.value, piece.slope), found);
    }
  }
  return found;
}

bool Curves::varies(const Statement &statement, int job) const {
  const auto [first, end] = terms.equal_range(job);
  const auto limit = statement.starts.lower_bound({job, INT_MIN});
  return (limit != statement.starts.end() && limit->first.first == job) ||
         std::any_of(first, end, [](const auto &entry) { return !entry.second.on_any_machine; });
}

std::optional<std::vector<pm_wct_piece>> Curves::sum(const Statement &statement, int job,
                                                     int machine, const Gecode::IntVar &start,
                                                     Wide unit) const {
  Changes changes;
  int sets = 1;
  for (Gecode::IntVarRanges range(start); range(); ++range) {
    note(changes, range.min(), range.max(), {0, 0, 1});
  }
  for (const std::optional<int> own : {std::optional<int>(), std::optional(machine)}) {
    if (const auto limit = statement.starts.find({job, own}); limit != statement.starts.end()) {
      sets++;
      for (const auto &[first, last] : limit->second) {
        note(changes, first, last, {0, 0, 1});
      }
    }
  }
  for (auto [entry, end] = terms.equal_range(job); entry != end; ++entry) {
    const Statement::Term &term = entry->second;
    for (const Piece &piece : *term.pieces) {
      const Wide value = Wide{term.weight} * piece.value / unit;
      const Wide slope = Wide{term.weight} * piece.slope / unit;
      if (std::max(magnitude(value), magnitude(slope)) >= BEYOND_THE_CORE) {
        return std::nullopt;
      }
      if (term.on_any_machine || term.machine == machine) {
        note(changes, piece.first, piece.last, {value - slope * piece.first, slope, 0});
      }
    }
  }
  std::vector<pm_wct_piece> pieces;
  Change now;
  for (auto change = changes.begin(); std::next(change) != changes.end(); ++change) {
    now = {now.at_zero + change->second.at_zero, now.slope + change->second.slope,
           now.sets + change->second.sets};
    const Wide value = now.at_zero + now.slope * change->first;
    if (now.sets == sets && std::max(magnitude(value), magnitude(now.slope)) >= BEYOND_THE_CORE) {
      return std::nullopt;
    }
    if (now.sets == sets) {
      append(pieces, {change->first, std::next(change)->first - 1, static_cast<std::int64_t>(value),
                      static_cast<std::int64_t>(now.slope)});
    }
  }
  return pieces;
}

} // namespace PmWct::Ruled
