// Bounds propagation in 128 bits.
#include "wide/at_most.hh"

#include <array>
#include <cstring>

namespace PmWct::Fzn {
namespace {

using namespace Gecode;
using Int::IntView;
using Base = NaryPropagator<IntView, Int::PC_INT_BND>;

/// A Wide, in a form that needs no more alignment than a space's memory has.
using Packed = std::array<char, sizeof(Wide)>;

class AtMost : public Base {
public:
  AtMost(Home home, const std::vector<Wide> &factors, ViewArray<IntView> &terms, Wide limit)
      : Base(home, terms), weights(static_cast<Space &>(home).alloc<std::int64_t>(x.size())) {
    std::copy(factors.begin(), factors.end(), weights);
    std::memcpy(most.data(), &limit, sizeof limit);
    IntView::schedule(home, *this, Int::ME_INT_BND);
  }

  Actor *copy(Space &home) override {
    return new (home) AtMost(home, *this);
  }

  // No term can exceed its least value by more than the slack that the least values leave.
  ExecStatus propagate(Space &home, const ModEventDelta & /*delta*/) override {
    Wide slack = 0;
    std::memcpy(&slack, most.data(), sizeof slack);
    for (int i = 0; i < x.size(); i++) {
      slack -= Wide{weights[i]} * (weights[i] > 0 ? x[i].min() : x[i].max());
    }
    if (slack < 0) {
      return ES_FAILED;
    }
    Wide spread = 0;
    for (int i = 0; i < x.size(); i++) {
      const Wide weight = weights[i] > 0 ? weights[i] : -weights[i];
      const Wide own_spread = weight * (Wide{x[i].max()} - x[i].min());
      if (own_spread > slack) {
        const auto steps = static_cast<long long>(slack / weight);
        GECODE_ME_CHECK(weights[i] > 0 ? x[i].lq(home, x[i].min() + steps)
                                       : x[i].gq(home, x[i].max() - steps));
      }
      spread += own_spread;
    }
    return spread <= slack ? home.ES_SUBSUMED(*this) : ES_NOFIX;
  }

  std::size_t dispose(Space &home) override {
    (void)Base::dispose(home);
    return sizeof(*this);
  }

private:
  AtMost(Space &home, AtMost &other)
      : Base(home, other), weights(home.alloc<std::int64_t>(x.size())), most(other.most) {
    std::copy_n(other.weights, x.size(), weights);
  }

  std::int64_t *weights;
  Packed most{};
};

} // namespace

void at_most(Home home, const std::vector<Wide> &weights, const IntVarArgs &terms, Wide most) {
  GECODE_POST;
  ViewArray<IntView> views(home, terms);
  (void)new (home) AtMost(home, weights, views, most);
}

} // namespace PmWct::Fzn
