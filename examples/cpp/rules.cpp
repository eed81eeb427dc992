// Eight jobs on three machines, with a rule and a fee that the bound reads: machine 0 has little
// memory, and machine 2 charges for each unit of time.
#include <pm_wct/rules.hh>

#include <gecode/minimodel.hh>
#include <gecode/search.hh>

#include <iostream>

using namespace Gecode;
using PmWct::on;

class Shop : public IntMinimizeSpace {
public:
  Shop() : machine(*this, 8, 0, 2), total(*this, 0, Int::Limits::max) {
    const IntArgs p({4, 7, 2, 9, 5, 3, 8, 6});
    const IntArgs w({5, 8, 1, 9, 2, 6, 3, 7});
    const IntArgs memory({3, 6, 2, 8, 4, 5, 7, 4});
    const IntVar completion(*this, 0, Int::Limits::max);

    PmWct::Expression used;
    PmWct::Expression fees;
    for (int j = 0; j < p.size(); j++) {
      used += memory[j] * on(j, 0);
      fees += 3 * (p[j] * on(j, 2));
    }
    PmWct::Rules rules(machine);
    rules.post(*this, used, IRT_LQ, 8);
    rules.post_objective(*this, completion + fees, total);
    PmWct::pm_wct(*this, p, w, machine, completion, rules);
    PmWct::branch(*this, p, w, machine, completion);
  }

  Shop(Shop &other) : IntMinimizeSpace(other) {
    machine.update(*this, other.machine);
    total.update(*this, other.total);
  }

  Space *copy() override {
    return new Shop(*this);
  }

  IntVar cost() const override {
    return total;
  }

  IntVarArray machine;
  IntVar total;
};

int main() {
  try {
    Shop shop;
    const std::unique_ptr<Shop> best(bab(&shop));
    std::cout << "total " << best->total << ", machines " << best->machine << '\n';
  } catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
  return 0;
}
