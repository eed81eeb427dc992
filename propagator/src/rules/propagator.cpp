// The propagator that bounds the objective, and filters machines and variables, by the rules.
#include "rules/guide.hh"
#include "rules/hooks.hh"

namespace PmWct::Ruled {
namespace {

using Gecode::Int::PC_INT_BND;
using Gecode::Int::PC_INT_DOM;

class Propagator : public Gecode::Propagator {
public:
  Propagator(Gecode::Home home, const NodeHandle &shared) : Gecode::Propagator(home), node(shared) {
    node->machine.subscribe(home, *this, PC_INT_DOM);
    node->start.subscribe(home, *this, PC_INT_BND);
    node->variables.subscribe(home, *this, PC_INT_BND);
    node->total.subscribe(home, *this, PC_INT_BND);
    IntView::schedule(home, *this, Gecode::Int::ME_INT_DOM);
    home.notice(*this, Gecode::AP_WEAKLY);
  }

  // Priced filtering is not idempotent, but a second round seldom repays its time.
  Gecode::ExecStatus propagate(Gecode::Space &home,
                               const Gecode::ModEventDelta & /*delta*/) override {
    GECODE_ES_CHECK(node->raise_floor(home, node->book->bound));
    const bool decided = node->is_decided();
    if (decided) {
      node->book->guide->learn(*node);
    }
    if (!node->resting && !(decided && node->floor() == node->ceiling())) {
      GECODE_ES_CHECK(node->filter(home));
    }
    return decided ? home.ES_SUBSUMED(*this) : Gecode::ES_FIX;
  }

  [[nodiscard]] Gecode::PropCost cost(const Gecode::Space & /*home*/,
                                      const Gecode::ModEventDelta & /*delta*/) const override {
    return Gecode::PropCost::crazy(Gecode::PropCost::HI, node->machine.size());
  }

  void reschedule(Gecode::Space &home) override {
    IntView::schedule(home, *this, Gecode::Int::ME_INT_DOM);
  }

  Gecode::Actor *copy(Gecode::Space &home) override {
    return new (home) Propagator(home, *this);
  }

  std::size_t dispose(Gecode::Space &home) override {
    home.ignore(*this, Gecode::AP_WEAKLY);
    node->machine.cancel(home, *this, PC_INT_DOM);
    node->start.cancel(home, *this, PC_INT_BND);
    node->variables.cancel(home, *this, PC_INT_BND);
    node->total.cancel(home, *this, PC_INT_BND);
    (void)Gecode::Propagator::dispose(home);
    return sizeof(*this);
  }

  NodeHandle node;

private:
  Propagator(Gecode::Space &home, Propagator &other) : Gecode::Propagator(home, other) {
    node.update(home, other.node);
  }
};

} // namespace

void post_propagator(Gecode::Home home, const NodeHandle &node) {
  (void)new (home) Propagator(home, node);
}

// Scheduling moves a propagator between the lists that the iterator walks.
void revisit_nodes(Gecode::Space &home, const std::function<bool(const NodeHandle &)> &visit) {
  std::vector<Propagator *> found;
  for (Gecode::Propagators all(home, Gecode::PropagatorGroup::all); all(); ++all) {
    if (const auto *ours = dynamic_cast<const Propagator *>(&all.propagator())) {
      // Gecode lists even the actors of a mutable space as constants.
      found.push_back(const_cast<Propagator *>(ours));
    }
  }
  for (Propagator *propagator : found) {
    if (visit(propagator->node)) {
      propagator->reschedule(home);
    }
  }
}

void limit_objective(Gecode::Space &home, std::int64_t most) {
  revisit_nodes(home, [&](const NodeHandle &node) {
    node->lower_ceiling(most);
    return node->total.size() == 0;
  });
}

void skip_planning(Gecode::Space &home) {
  revisit_nodes(home, [](const NodeHandle &node) {
    node->plans = false;
    return false;
  });
}

std::function<std::uint64_t()> planning_work(Gecode::Space &home) {
  std::vector<std::shared_ptr<const Book>> books;
  revisit_nodes(home, [&](const NodeHandle &node) {
    books.push_back(node->book);
    return false;
  });
  return [books] {
    std::uint64_t work = 0;
    for (const auto &book : books) {
      work += book->planner_work;
    }
    return work;
  };
}

bool has_planner(Gecode::Space &home) {
  bool found = false;
  revisit_nodes(home, [&](const NodeHandle & /*node*/) {
    found = true;
    return false;
  });
  return found;
}

// The result keeps the guide's book alive.
std::shared_ptr<Forerunner> send_planner_ahead(Gecode::Space &root) {
  std::shared_ptr<Forerunner> sent;
  revisit_nodes(root, [&](const NodeHandle &node) {
    if (sent == nullptr && node->book->is_searched && node->book->guide->send_ahead(*node)) {
      sent = {node->book, node->book->guide.get()};
    }
    return false;
  });
  return sent;
}

void rest_all(Gecode::Space &home) {
  revisit_nodes(home, [](const NodeHandle &node) {
    node->resting = true;
    return false;
  });
}

} // namespace PmWct::Ruled
