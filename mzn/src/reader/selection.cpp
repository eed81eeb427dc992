// Each step drops rows, or replaces a variable by a bound on it that makes a row easier. So the
// rows stay true of every solution.
#include "reader/study.hh"

#include <array>
#include <numeric>

namespace PmWct::Fzn::Reader {
namespace {

constexpr int MOST_ROUNDS = 8;

/// A positive weight pushes its variable down, which is side 1.
int side_of(std::int64_t weight) {
  return weight > 0 ? 1 : 0;
}

template <class Visit> void for_each_variable(const Study &study, const Affine &form, Visit visit) {
  for (const Entry &entry : form.entries) {
    if (const int variable = study.columns.variable(entry.column); variable >= 0) {
      visit(variable, entry.weight);
    }
  }
}

template <class Keep> void keep_rows(Study &study, Keep keep) {
  std::vector<Row> kept;
  for (std::size_t r = 0; r < study.rows.size(); r++) {
    if (keep(r)) {
      kept.push_back(std::move(study.rows[r]));
    }
  }
  study.rows = std::move(kept);
}

/// A row that defines a variable matters only if something pushes that variable against it, or if
/// the variable's bounds do.
void drop_idle_definitions(Study &study, const Affine &objective) {
  std::vector<std::array<std::vector<std::size_t>, 2>> waiting(study.meanings.size());
  std::vector<std::size_t> active;
  for (std::size_t r = 0; r < study.rows.size(); r++) {
    const Row &row = study.rows[r];
    const Wide weight =
        row.owner < 0 ? 0 : row.form.weight_of(study.columns.of_variable(row.owner));
    const Range own = weight == 0 ? Range() : study.columns.bounds[row.owner];
    if (study.columns.range(row.form).max > std::max(weight, -weight) * (own.max - own.min)) {
      active.push_back(r);
    } else if (weight != 0) {
      waiting[row.owner][weight > 0 ? 0 : 1].push_back(r);
    }
  }
  const auto push = [&](const Affine &form, int owner) {
    for_each_variable(study, form, [&](int variable, std::int64_t weight) {
      if (variable != owner) {
        const std::vector<std::size_t> woken =
            std::exchange(waiting[variable][side_of(weight)], {});
        active.insert(active.end(), woken.begin(), woken.end());
      }
    });
  };
  push(objective, -1);
  std::vector<bool> is_kept(study.rows.size());
  for (std::size_t head = 0; head < active.size(); head++) {
    const Row &row = study.rows[active[head]];
    if (row.is_gap) {
      study.mark_unread(row.call);
    } else {
      is_kept[active[head]] = true;
      push(row.form, row.owner);
    }
  }
  keep_rows(study, [&](std::size_t r) { return is_kept[r]; });
}

/// Drops the rows that no chain of variables ties to a job, or to an objective that has jobs.
void drop_unrelated_rows(Study &study, const Affine &objective) {
  const auto jobs = static_cast<int>(study.meanings.size());
  std::vector<int> parent(study.meanings.size() + 1);
  std::iota(parent.begin(), parent.end(), 0);
  const auto find = [&](int variable) {
    while (parent[variable] != variable) {
      variable = parent[variable] = parent[parent[variable]];
    }
    return variable;
  };
  const auto anchor = [&](const Affine &form) {
    return form.entries.empty() || study.columns.has_placements(form)
               ? jobs
               : study.columns.variable(form.entries[0].column);
  };
  const auto tie = [&](const Affine &form, int to) {
    for_each_variable(study, form, [&](int variable, auto) { parent[find(variable)] = find(to); });
  };
  bool has_jobs = study.columns.has_placements(objective);
  for (const Row &row : study.rows) {
    tie(row.form, anchor(row.form));
    has_jobs = has_jobs || study.columns.has_placements(row.form);
  }
  if (has_jobs) {
    tie(objective, jobs);
  }
  keep_rows(study, [&](std::size_t r) {
    const bool is_related = find(anchor(study.rows[r].form)) == find(jobs);
    study.mark_unread(is_related ? -1 : study.rows[r].call);
    return is_related;
  });
}

/// One round of taking out the variables that nothing pushes in some direction, or only one row on
/// jobs alone.
class Projection {
public:
  Projection(Study &read, const Affine &objective) : study(read), pushes(read.meanings.size()) {
    for (const Row &row : study.rows) {
      for_each_variable(study, row.form, [&](int variable, std::int64_t weight) {
        pushes[variable].count[side_of(weight)]++;
        pushes[variable].last[side_of(weight)] = &row.form;
      });
    }
    for_each_variable(study, objective, [&](int variable, std::int64_t weight) {
      pushes[variable].count[side_of(weight)]++;
      pushes[variable].last[side_of(weight)] = nullptr;
      pushes[variable].has_cost = true;
    });
    for (int variable = 0; variable < static_cast<int>(pushes.size()); variable++) {
      const auto [up, down] = pushes[variable].count;
      if (up + down > 0) {
        (void)(take_out(variable, 0) || take_out(variable, 1));
      }
    }
  }

  [[nodiscard]] bool changes_nothing() const {
    return stand_ins.empty();
  }

  [[nodiscard]] Affine apply(const Affine &form) const {
    Affine result = Affine::number(form.constant);
    for (const Entry &entry : form.entries) {
      const auto found = stand_ins.find(study.columns.variable(entry.column));
      if (found == stand_ins.end()) {
        result.entries.push_back(entry);
      } else {
        result.add(entry.weight, found->second[side_of(entry.weight)]);
      }
    }
    return study.columns.tidy(std::move(result));
  }

private:
  struct Pushes {
    std::array<int, 2> count{};
    std::array<const Affine *, 2> last{};
    bool has_cost = false;
  };

  /// Lets the variable give way to all rows but those that push it towards `side`.
  bool take_out(int variable, int side) {
    const Pushes &own = pushes[variable];
    const Range bounds = study.columns.bounds[variable];
    std::array<Affine, 2> ends{Affine::number(bounds.max), Affine::number(bounds.min)};
    if (own.count[side] == 0 && !own.has_cost) {
      stand_ins[variable] = ends;
      return true;
    }
    const std::int64_t column = study.columns.of_variable(variable);
    const Affine *row = own.last[side];
    if (own.count[side] != 1 || row == nullptr || std::abs(row->weight_of(column)) != 1) {
      return false;
    }
    const Affine limit =
        study.columns.tidy(row->times(side == 0 ? 1 : -1).add(1, Affine::of(column)));
    const Range range = study.columns.range(limit);
    const bool is_exact = side == 0 ? range.min >= bounds.min : range.max <= bounds.max;
    if (!is_exact || limit.entries.empty() ||
        study.columns.variable(limit.entries.back().column) >= 0 ||
        !study.afford(limit.entries.size() * own.count[1 - side])) {
      return false;
    }
    ends[1 - side] = limit;
    stand_ins[variable] = ends;
    return true;
  }

  Study &study;
  std::vector<Pushes> pushes;
  /// An upper and a lower bound.
  std::unordered_map<int, std::array<Affine, 2>> stand_ins;
};

} // namespace

void select_rows(Study &study, Affine &objective, const std::vector<bool> &hidden) {
  for (Row &row : study.rows) {
    for_each_variable(study, row.form, [&](int variable, auto) {
      row.is_gap = row.is_gap || (variable < static_cast<int>(hidden.size()) && hidden[variable]);
    });
  }
  drop_idle_definitions(study, objective);
  drop_unrelated_rows(study, objective);
  for (int round = 0; round < MOST_ROUNDS && !study.rows.empty(); round++) {
    const Projection projection(study, objective);
    if (projection.changes_nothing()) {
      break;
    }
    objective = projection.apply(objective);
    keep_rows(study, [&](std::size_t r) {
      Row &row = study.rows[r];
      row.form = projection.apply(row.form);
      study.mark_unread(row.form.overflowed ? row.call : -1);
      return !row.form.overflowed && study.columns.range(row.form).max > 0;
    });
  }
}

} // namespace PmWct::Fzn::Reader
