// The probe's queue, and its reasoning on linear relations.
#include "reader/probe.hh"

namespace PmWct::Fzn::Reader {
namespace {

constexpr std::size_t MOST_CHOICES = 4;
/// An assumption may look at this many terms for each constraint on its variable and each machine.
constexpr std::uint64_t STEPS_PER_NEIGHBOUR = 128;

} // namespace

// Only the first few watchers of a variable wake, so those that are likely to define others lead.
Probe::Probe(const Study &read, const std::vector<int> &other_calls)
    : study(read), longest(2 * static_cast<std::size_t>(read.columns.m) + 16),
      watchers(read.columns.bounds.size()), choices(watchers.size()), is_machine(watchers.size()),
      bounds(read.columns.bounds) {
  for (const int variable : study.machine_variables) {
    if (variable >= 0) {
      is_machine[variable] = true;
    }
  }
  for (const int index : other_calls) {
    const Call &call = study.record.calls[index];
    std::vector<int> variables;
    for (const Terms &terms : call.arguments) {
      for (std::size_t i = 0; terms.size() <= longest && i < terms.size(); i++) {
        variables.push_back(terms[i].variable);
      }
    }
    add_link({nullptr, &call}, variables);
  }
  for (const bool defines : {true, false}) {
    for (const Relation &relation : study.relations) {
      if (relation.form.entries.size() > longest || relation.form.overflowed ||
          defines != (relation.kind == Linear::EQUAL || !relation.condition.entries.empty())) {
        continue;
      }
      std::vector<int> variables;
      for (const Affine *form : {&relation.form, &relation.condition}) {
        for (const Entry &entry : form->entries) {
          variables.push_back(study.columns.variable(entry.column));
        }
      }
      note_choice(relation);
      add_link({&relation, nullptr}, variables);
    }
  }
  queued.resize(links.size());
}

void Probe::add_link(Link link, const std::vector<int> &variables) {
  for (const int variable : variables) {
    if (variable >= 0) {
      watchers[variable].push_back(static_cast<int>(links.size()));
    }
  }
  links.push_back(link);
}

void Probe::note_choice(const Relation &relation) {
  const Affine &form = relation.form;
  const auto counts_one = [&](const Entry &entry) {
    const Range &own = bounds[study.columns.variable(entry.column)];
    return entry.weight == -form.constant && own.min == 0 && own.max == 1;
  };
  const bool is_fact = relation.condition.entries.empty() && relation.condition.constant == 1;
  const bool caps =
      relation.kind == Linear::EQUAL || (relation.kind == Linear::AT_MOST && form.constant < 0);
  if (!is_fact || !caps || !std::all_of(form.entries.begin(), form.entries.end(), counts_one)) {
    return;
  }
  for (const Entry &entry : form.entries) {
    std::vector<int> &own = choices[study.columns.variable(entry.column)];
    if (own.size() < MOST_CHOICES) {
      own.push_back(static_cast<int>(links.size()));
    }
  }
}

bool Probe::assume(int variable, int value) {
  for (const int old : changed) {
    bounds[old] = study.columns.bounds[old];
  }
  changed = {variable};
  fixed_variables = {variable};
  failed = false;
  bounds[variable] = {value, value};
  wake(variable, SIZE_MAX);
  const std::uint64_t limit = steps + STEPS_PER_NEIGHBOUR * (queue.size() + longest);
  for (std::size_t head = 0; head < queue.size(); head++) {
    const Link link = links[queue[head]];
    queued[queue[head]] = false;
    if (!failed && steps < limit) {
      link.relation != nullptr ? apply(*link.relation) : apply(*link.call);
    }
    steps++;
  }
  queue.clear();
  return !failed;
}

void Probe::wake(int variable, std::size_t most) {
  for (std::size_t i = 0; i < std::min(most, watchers[variable].size()); i++) {
    const int link = watchers[variable][i];
    if (!queued[link]) {
      queued[link] = true;
      queue.push_back(link);
    }
  }
}

bool Probe::may_take(int variable, Wide value) const {
  const Handle &handle = study.record.variables[variable];
  return bounds[variable].min <= value && value <= bounds[variable].max &&
         (!handle.is_integer() || handle.integer.in(static_cast<int>(value)));
}

// Other jobs keep their machines open, so that their variables get meanings of their own.
void Probe::narrow(int variable, Range wanted) {
  Range &own = bounds[variable];
  wanted = {std::max(wanted.min, own.min), std::min(wanted.max, own.max)};
  failed = failed || wanted.min > wanted.max;
  if (failed || is_machine[variable] || (wanted.min == own.min && wanted.max == own.max)) {
    return;
  }
  const Handle &handle = study.record.variables[variable];
  // Gecode overflows when it counts the values of a wider domain.
  if (handle.is_integer() && Wide{handle.max()} - handle.min() < LIMIT &&
      handle.integer.size() == 2) {
    wanted = wanted.min > own.min ? Range{own.max, wanted.max} : Range{wanted.min, own.min};
  }
  failed = wanted.min > wanted.max || (wanted.min == wanted.max && !may_take(variable, wanted.min));
  own = wanted;
  changed.push_back(variable);
  if (own.min == own.max) {
    fixed_variables.push_back(variable);
    wake(variable, 2 * longest);
  }
}

Range Probe::range(const Affine &form) {
  Range total{form.constant, form.constant};
  for (const auto &[column, weight] : form.entries) {
    const Range &own = bounds[study.columns.variable(column)];
    total.min += weight * (weight > 0 ? own.min : own.max);
    total.max += weight * (weight > 0 ? own.max : own.min);
  }
  steps += form.entries.size();
  return total;
}

std::pair<int, std::optional<Wide>> Probe::only_root(const Affine &form) const {
  int open = -1;
  Wide its_weight = 0;
  Wide rest = form.constant;
  for (const auto &[column, weight] : form.entries) {
    const int variable = study.columns.variable(column);
    if (bounds[variable].min == bounds[variable].max) {
      rest += weight * bounds[variable].min;
    } else if (open >= 0) {
      return {-1, std::nullopt};
    } else {
      open = variable;
      its_weight = weight;
    }
  }
  const bool has_root = open >= 0 && rest % its_weight == 0 && may_take(open, -rest / its_weight);
  return {open, has_root ? std::optional(-rest / its_weight) : std::nullopt};
}

/// Enforces sign * form + slack <= 0.
void Probe::apply_at_most(const Affine &form, int sign, int slack) {
  const Range total = range(form);
  const Wide spare = (sign > 0 ? -total.min : total.max) - slack;
  failed = failed || spare < 0;
  for (std::size_t i = 0; !failed && i < form.entries.size(); i++) {
    const int variable = study.columns.variable(form.entries[i].column);
    const Wide weight = Wide{sign} * form.entries[i].weight;
    const Range own = bounds[variable];
    if ((own.max - own.min) * (weight > 0 ? weight : -weight) > spare) {
      narrow(variable, weight > 0 ? Range{own.min, own.min + floor_div(spare, weight)}
                                  : Range{own.max - floor_div(spare, -weight), own.max});
    }
  }
}

/// Enforces form = 0 where at most one of the open variables is 1: that one must do it alone.
void Probe::apply_choice(const Affine &form) {
  std::vector<Entry> open;
  Wide rest = form.constant;
  for (const auto &[column, weight] : form.entries) {
    const int variable = study.columns.variable(column);
    if (bounds[variable].min == bounds[variable].max) {
      rest += weight * bounds[variable].min;
    } else if (choices[variable].empty()) {
      return;
    } else {
      open.push_back({variable, weight});
    }
  }
  const auto holds_all = [&](int choice) {
    return std::all_of(open.begin(), open.end(), [&](const Entry &entry) {
      const std::vector<int> &own = choices[entry.column];
      return std::find(own.begin(), own.end(), choice) != own.end();
    });
  };
  if (open.empty() ||
      std::none_of(choices[open[0].column].begin(), choices[open[0].column].end(), holds_all)) {
    return;
  }
  for (const auto &[variable, weight] : open) {
    if (weight + rest != 0) {
      narrow(static_cast<int>(variable), {0, 0});
    }
  }
}

void Probe::apply(const Relation &relation) {
  const Affine &form = relation.form;
  const Range condition = range(relation.condition);
  const bool is_order = relation.kind == Linear::AT_MOST;
  const auto [open, root] = is_order ? std::pair(-1, std::optional<Wide>()) : only_root(form);
  if (condition.min < condition.max) {
    const Range total = range(form);
    const bool surely = is_order ? total.max <= 0 : total.min == 0 && total.max == 0;
    const bool never = total.min > 0 || (!is_order && (total.max < 0 || (open >= 0 && !root)));
    const int truth = surely == (relation.kind != Linear::UNEQUAL) ? 1 : 0;
    if ((surely || never) && (truth == 0 || relation.equivalence)) {
      narrow(study.columns.variable(relation.condition.entries[0].column), {truth, truth});
    }
  } else if (condition.min == 0 && !relation.equivalence) {
    return;
  } else if (is_order) {
    apply_at_most(form, condition.min == 1 ? 1 : -1, condition.min == 1 ? 0 : 1);
  } else if ((relation.kind == Linear::EQUAL) == (condition.min == 1)) {
    apply_at_most(form, 1, 0);
    apply_at_most(form, -1, 0);
    apply_choice(form);
  } else if (root) {
    const Range own = bounds[open];
    narrow(open, {own.min + (*root == own.min ? 1 : 0), own.max - (*root == own.max ? 1 : 0)});
  } else if (const Range total = range(form); total.min == 0 && total.max == 0) {
    failed = true;
  }
}

} // namespace PmWct::Fzn::Reader
