// The model's objective and its other sums, whether or not Gecode has a variable for them.
#include "input_error.hh"
#include "model.hh"
#include "rules/hooks.hh"
#include "wide/at_most.hh"

#include <ostream>

namespace PmWct::Fzn {

using namespace Gecode;

Wide CostLink::least_rank(Wide cost) const {
  const Wide scaled = factor * cost + rest;
  return scaled / scale + (scaled % scale > 0 ? 1 : 0);
}

Wide CostLink::most_cost(Wide rank) const {
  // Beyond this, the product below might overflow.
  const Wide room = scale * std::clamp(rank, -(Wide{1} << 94), Wide{1} << 94) - rest;
  return rank > Wide{1} << 94 ? LIMIT : room / factor - (room % factor < 0 ? 1 : 0);
}

void Model::adopt(const Sums &translated) {
  sums = &translated;
  if (static_cast<std::size_t>(terms.size()) != sums->variables.size()) {
    throw InputError("pm_wct_terms is not for use in models");
  }
  for (const Sum &sum : sums->at_most_zero) {
    post_at_most(*this, sum, 0);
  }
}

const IntVar &Model::term(int variable) const {
  const std::vector<int> &all = sums->variables;
  return terms[static_cast<int>(std::lower_bound(all.begin(), all.end(), variable) - all.begin())];
}

void Model::post_at_most(Home home, const Sum &sum, Wide most) const {
  std::vector<Wide> weights;
  IntVarArgs variables;
  for (const auto &[variable, weight] : sum.weights) {
    weights.push_back(weight);
    variables << term(variable);
  }
  at_most(home, weights, variables, most - sum.constant);
}

Wide Model::extreme(const Sum &sum, bool least) const {
  Wide value = sum.constant;
  for (const auto &[variable, weight] : sum.weights) {
    value += weight * ((weight > 0) == least ? term(variable).min() : term(variable).max());
  }
  return value;
}

Wide Model::extreme_rank(bool least) const {
  if (sums->objective) {
    return extreme(*sums->objective, least);
  }
  const IntVar &goal = iv[optVar()];
  const int sign = method() == MIN ? 1 : -1;
  return Wide{sign} * ((sign > 0) == least ? goal.min() : goal.max());
}

Score Model::score() const {
  if (method() == SAT) {
    return {};
  }
  if (optVarIsInt()) {
    return {extreme_rank(true), 0};
  }
  return {0, method() == MIN ? fv[optVar()].domain() : -fv[optVar()].domain()};
}

void Model::demand_rank(Wide most) {
  if (failed() || (demanded && *demanded <= most)) {
    return;
  }
  demanded = most;
  for (const IntVar &cost : linked_cost) {
    const Wide cap = std::clamp<Wide>(cost_link.most_cost(most), -LIMIT - 1, LIMIT);
    if (me_failed(Int::IntView(cost).lq(*this, static_cast<int>(cap)))) {
      fail();
      return;
    }
  }
  if (sums->objective) {
    if (most <= INT64_MAX) {
      Ruled::limit_objective(*this, static_cast<std::int64_t>(std::max<Wide>(most, INT64_MIN)));
    }
    demands.kill(*this);
    post_at_most(demands(*this), *sums->objective, most);
  } else if (most < -Int::Limits::max) {
    fail();
  } else {
    const auto bound = static_cast<int>(most);
    rel(*this, iv[optVar()], method() == MIN ? IRT_LQ : IRT_GQ, method() == MIN ? bound : -bound);
  }
}

void Model::improve_on(const Score &other) {
  if (has_integer_objective()) {
    demand_rank(other.rank - 1);
  } else if (method() == MIN) {
    rel(*this, fv[optVar()], FRT_LE, other.real - step);
  } else if (method() == MAX) {
    rel(*this, fv[optVar()], FRT_GR, step - other.real);
  }
}

void Model::print_solution(std::ostream &out, const FlatZinc::Printer &printer) const {
  print(out, printer);
  for (const auto &[name, sum] : sums->printed) {
    out << name << " = " << in_64_bits(extreme(sum, true), name) << ";\n";
  }
}

} // namespace PmWct::Fzn
