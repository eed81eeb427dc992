// The sweep's queue, and its reasoning on linear relations.
#include "reader/sweep.hh"

namespace PmWct::Fzn::Reader {

Sweep::Sweep(const Study &read, const std::vector<int> &other_calls,
             const std::vector<bool> &reserved)
    : study(read), is_reserved(reserved), watchers(read.meanings.size()),
      tabulated(read.columns.domains.size()), findings(watchers.size()) {
  const std::size_t longest = 2 * static_cast<std::size_t>(study.columns.m) + 16;
  for (const Relation &relation : study.relations) {
    for (const Affine *form : {&relation.form, &relation.condition}) {
      for (std::size_t i = 0; relation.form.entries.size() <= longest &&
                              !relation.form.overflowed && i < form->entries.size();
           i++) {
        watch({&relation, relation.call}, study.columns.variable(form->entries[i].column));
      }
    }
  }
  for (const int call : other_calls) {
    for (const Terms &terms : study.record.calls[call].arguments) {
      for (std::size_t i = 0; terms.size() <= longest && i < terms.size(); i++) {
        watch({nullptr, call}, terms[i].variable);
      }
    }
  }
  queued.resize(links.size());
  for (int variable = 0; variable < static_cast<int>(watchers.size()); variable++) {
    const std::optional<Affine> &meaning = study.meanings[variable];
    if (meaning && study.columns.has_placements(*meaning)) {
      tabulated[meaning->entries[0].column / study.columns.m].push_back(variable);
    }
  }
}

void Sweep::watch(Link link, int variable) {
  if (links.empty() || links.back().call != link.call) {
    links.push_back(link);
  }
  if (variable >= 0) {
    watchers[variable].push_back(static_cast<int>(links.size()) - 1);
  }
}

void Sweep::wake(int variable) {
  for (const int link : watchers[variable]) {
    if (!queued[link]) {
      queued[link] = true;
      queue.push_back(link);
    }
  }
}

bool Sweep::assume(int job, int machine, int variable, std::int64_t first, std::int64_t last) {
  touched.push_back(own_start < 0 ? variable : own_start);
  for (const int old : std::exchange(touched, {})) {
    findings[old] = {};
  }
  visited.clear();
  own_job = job;
  own_machine = machine;
  own_start = variable;
  room = last - first;
  failed = false;
  findings[variable] = {Finding::VALUE, {first, 1}};
  wake(variable);
  for (std::size_t i = 0; machine >= 0 && i < tabulated[job].size(); i++) {
    wake(tabulated[job][i]);
  }
  for (std::size_t head = 0; head < queue.size(); head++) {
    const Link link = links[queue[head]];
    queued[queue[head]] = false;
    if (!failed) {
      link.relation != nullptr ? apply(*link.relation) : apply(study.record.calls[link.call]);
      visited.push_back(link.call);
    }
    steps += 4;
  }
  queue.clear();
  steps += 4;
  return !failed;
}

std::optional<Line> Sweep::line_of(int variable) const {
  if (findings[variable].kind > Finding::FLOOR) {
    return findings[variable].line;
  }
  const std::optional<Affine> &meaning = study.meanings[variable];
  if (!meaning || (!meaning->entries.empty() &&
                   (own_machine < 0 || meaning->entries[0].column / study.columns.m != own_job))) {
    return std::nullopt;
  }
  return Line{Wide{meaning->constant} +
                  (meaning->entries.empty()
                       ? 0
                       : meaning->weight_of(study.columns.placement(own_job, own_machine))),
              0};
}

std::optional<Line> Sweep::line_of(const Term &term) const {
  return term.is_variable() ? line_of(term.variable) : Line{term.whole, 0};
}

bool Sweep::is_at_most_zero(const Line &line) {
  if (line.value <= 0 && line.slope > 0) {
    room = std::min(room, -line.value / line.slope);
  } else if (line.value > 0 && line.slope < 0) {
    room = std::min(room, (line.value - 1) / -line.slope);
  }
  return line.value <= 0;
}

bool Sweep::holds(Linear::Relation kind, const Line &line) {
  const bool at_most = is_at_most_zero(line);
  if (kind == Linear::AT_MOST) {
    return at_most;
  }
  return (at_most && is_at_most_zero(Line().plus(-1, line))) == (kind == Linear::EQUAL);
}

Wide Sweep::level(const Line &line) {
  room = line.slope == 0 ? room : 0;
  return line.value;
}

void Sweep::define(int variable, Line line, Finding::Kind kind) {
  if (const std::optional<Line> known = line_of(variable)) {
    failed = failed || !holds(Linear::EQUAL, line.plus(-1, *known));
    return;
  }
  if (is_reserved[variable] || study.meanings[variable]) {
    return;
  }
  const Range &own = study.columns.bounds[variable];
  failed = failed || !is_at_most_zero(line.plus(-1, {own.max, 0})) ||
           !is_at_most_zero(Line{own.min, 0}.plus(-1, line));
  line.slope = room == 0 ? 0 : line.slope;
  if (findings[variable].kind == Finding::NOTHING) {
    touched.push_back(variable);
  }
  findings[variable] = {kind, line};
  wake(variable);
}

void Sweep::define(const Term &term, const Line &line) {
  if (term.is_variable()) {
    define(term.variable, line);
  } else {
    failed = failed || !holds(Linear::EQUAL, line.plus(-1, {term.whole, 0}));
  }
}

void Sweep::raise_floor(int variable, const Line &line) {
  Finding &own = findings[variable];
  const Range &bounds = study.columns.bounds[variable];
  if (is_reserved[variable] || study.meanings[variable] ||
      is_at_most_zero(line.plus(-1, own.kind == Finding::FLOOR ? own.line : Line{bounds.min, 0}))) {
    return;
  }
  failed = failed || !is_at_most_zero(line.plus(-1, {bounds.max, 0}));
  if (own.kind == Finding::NOTHING) {
    touched.push_back(variable);
  }
  own = {Finding::FLOOR, line};
}

/// Enforces that weight * variable + rest stands in relation `kind` to 0.
void Sweep::solve_for(int variable, Wide weight, const Line &rest, Linear::Relation kind,
                      bool always) {
  const Range &own = study.columns.bounds[variable];
  if (kind == Linear::EQUAL && rest.value % weight == 0 && rest.slope % weight == 0) {
    define(variable, {-rest.value / weight, -rest.slope / weight},
           always ? Finding::EQUATION : Finding::VALUE);
  } else if (is_reserved[variable] || study.meanings[variable]) {
    return;
  } else if (own.max == own.min + 1) {
    const bool low = holds(kind, rest.plus(weight, {own.min, 0}));
    const bool high = holds(kind, rest.plus(weight, {own.max, 0}));
    failed = failed || (!low && !high);
    if (low != high) {
      define(variable, {low ? own.min : own.max, 0});
    }
  } else if (kind == Linear::AT_MOST && weight == -1) {
    raise_floor(variable, rest);
  }
}

void Sweep::apply(const Relation &relation) {
  Line rest{relation.form.constant, 0};
  std::optional<Entry> open;
  steps += relation.form.entries.size();
  for (const Entry &entry : relation.form.entries) {
    if (const std::optional<Line> own = line_of(study.columns.variable(entry.column))) {
      rest = rest.plus(entry.weight, *own);
    } else if (std::exchange(open, entry)) {
      return;
    }
  }
  const bool always = relation.condition.entries.empty();
  const int flag = always ? -1 : study.columns.variable(relation.condition.entries[0].column);
  const std::optional<Line> condition =
      always ? Line{relation.condition.constant, 0} : line_of(flag);
  if (!condition) {
    const bool truth = !open && holds(relation.kind, rest);
    if (!open && (relation.equivalence || !truth)) {
      define(flag, {truth ? 1 : 0, 0});
    }
    return;
  }
  const bool wanted = !is_at_most_zero(*condition);
  if (!wanted && !relation.equivalence) {
    return;
  }
  const bool flips = !wanted && relation.kind == Linear::AT_MOST;
  const Linear::Relation kind = wanted || flips                  ? relation.kind
                                : relation.kind == Linear::EQUAL ? Linear::UNEQUAL
                                                                 : Linear::EQUAL;
  rest = flips ? Line{1, 0}.plus(-1, rest) : rest;
  if (open) {
    solve_for(study.columns.variable(open->column), flips ? -open->weight : open->weight, rest,
              kind, always);
  } else {
    failed = failed || !holds(kind, rest);
  }
}

} // namespace PmWct::Fzn::Reader
