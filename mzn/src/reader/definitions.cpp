// An equation defines its last undecided variable. When none can, the narrowest variable left is
// decided to stand for itself.
#include "reader/study.hh"

#include <numeric>

namespace PmWct::Fzn::Reader {
namespace {

bool holds(Linear::Relation kind, Wide value) {
  return kind == Linear::AT_MOST ? value <= 0 : (value == 0) == (kind == Linear::EQUAL);
}

/// A relation on one job, or on one variable with two values, is a 0/1 form that its condition
/// equals or does not exceed. Otherwise the relation defines its condition.
void settle_condition(Study &study, Relation &relation) {
  const Affine &condition = relation.condition;
  if (condition.entries.empty() && condition.constant == 0 && relation.equivalence) {
    relation.form = relation.kind == Linear::AT_MOST ? relation.form.complement() : relation.form;
    relation.kind = relation.kind == Linear::AT_MOST ? Linear::AT_MOST
                    : relation.kind == Linear::EQUAL ? Linear::UNEQUAL
                                                     : Linear::EQUAL;
    relation.condition = Affine::number(1);
  }
  if (condition.entries.empty() || relation.owner >= 0) {
    return;
  }
  const std::vector<Case> cases = study.columns.cases(relation.form);
  if (cases.empty() || !relation.equivalence) {
    relation.owner = study.claim(condition);
    return;
  }
  Affine difference = condition;
  for (const Case &one : cases) {
    one.add_to(difference, holds(relation.kind, one.value) ? -1 : 0);
  }
  relation = {study.columns.tidy(std::move(difference)), Linear::EQUAL, relation.call};
}

bool is_equation(const Relation &relation) {
  return relation.kind == Linear::EQUAL && relation.condition.entries.empty() &&
         relation.condition.constant == 1 && !relation.form.overflowed;
}

class Substitution {
public:
  explicit Substitution(Study &read)
      : study(read), equations_of(read.meanings.size()), undecided(read.relations.size()),
        decided(read.claimed) {
    for (std::size_t r = 0; r < study.relations.size(); r++) {
      const Relation &relation = study.relations[r];
      for (std::size_t i = 0; is_equation(relation) && i < relation.form.entries.size(); i++) {
        const int variable = study.columns.variable(relation.form.entries[i].column);
        if (variable >= 0 && !decided[variable]) {
          equations_of[variable].push_back(r);
          undecided[r]++;
        }
      }
      if (undecided[r] == 1) {
        ready.push_back(r);
      }
    }
  }

  void run(int objective) {
    std::vector<int> order;
    for (int variable = 0; variable < static_cast<int>(equations_of.size()); variable++) {
      if (!equations_of[variable].empty()) {
        order.push_back(variable);
      }
    }
    const auto key = [&](int variable) {
      const Range &own = study.columns.bounds[variable];
      return std::pair(variable == objective, own.max - own.min);
    };
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return key(a) < key(b); });
    for (const int variable : order) {
      for (; head < ready.size(); head++) {
        define_by(study.relations[ready[head]]);
      }
      decide(variable);
    }
  }

private:
  void decide(int variable) {
    if (decided[variable]) {
      return;
    }
    decided[variable] = true;
    for (const std::size_t r : equations_of[variable]) {
      if (--undecided[r] == 1) {
        ready.push_back(r);
      }
    }
  }

  /// An equation that gives a meaning says nothing more, and becomes 0 = 0.
  void define_by(Relation &equation) {
    Affine rest = Affine::number(equation.form.constant);
    Entry own{-1, 0};
    std::int64_t unit = rest.constant;
    for (const Entry &entry : equation.form.entries) {
      const int variable = study.columns.variable(entry.column);
      unit = std::gcd(unit, entry.weight);
      if (variable >= 0 && !decided[variable]) {
        own = entry;
      } else {
        rest.entries.push_back(entry);
      }
    }
    if (own.column < 0 || std::abs(own.weight) != unit) {
      return;
    }
    rest.constant /= -own.weight;
    for (Entry &entry : rest.entries) {
      entry.weight /= -own.weight;
    }
    const int variable = study.columns.variable(own.column);
    Affine meaning = study.resolve(rest);
    if (!meaning.overflowed && study.afford(meaning.entries.size())) {
      study.meanings[variable] = std::move(meaning);
      defined.emplace_back(variable, equation.call);
      equation.form = {};
    }
    decide(variable);
  }

public:
  /// The variables that got a meaning, each with the call that gave it.
  std::vector<std::pair<int, int>> defined;

private:
  Study &study;
  std::vector<std::vector<std::size_t>> equations_of;
  std::vector<int> undecided;
  std::vector<bool> decided;
  std::vector<std::size_t> ready;
  std::size_t head = 0;
};

} // namespace

void substitute_definitions(Study &study, int objective) {
  for (Relation &relation : study.relations) {
    relation.form = study.resolve(relation.form);
    relation.condition = study.resolve(relation.condition);
    settle_condition(study, relation);
  }
  Substitution substitution(study);
  substitution.run(objective);
  for (const auto &[variable, call] : substitution.defined) {
    const Affine meaning = study.form_of({variable});
    const Range wanted = study.columns.bounds[variable];
    const Range natural = study.columns.range(meaning);
    const int blamed = variable == objective ? -1 : call;
    if (natural.max > wanted.max) {
      study.relations.push_back({Affine(meaning).add(-wanted.max), Linear::AT_MOST, blamed});
    }
    if (natural.min < wanted.min) {
      study.relations.push_back({meaning.times(-1).add(wanted.min), Linear::AT_MOST, blamed});
    }
  }
}

} // namespace PmWct::Fzn::Reader
