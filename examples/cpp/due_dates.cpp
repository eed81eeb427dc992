// Five jobs on a fast and a slow machine. The search minimises the weighted tardiness, which
// by_start tells the bound of.
#include <pm_wct/shop.hh>

#include <gecode/minimodel.hh>
#include <gecode/search.hh>

#include <iostream>

using namespace Gecode;

class DueDates : public IntMinimizeSpace {
public:
  DueDates() : machine(*this, 5, 0, 1), start(*this, 5, 0, 50), total(*this, 0, Int::Limits::max) {
    // A row of p for each job, then the weights, and the machine of each column.
    const PmWct::Shop shop{{4, 6, 7, 9, 2, 5, 9, 12, 5, 6}, {5, 8, 1, 9, 2}, {0, 1}};
    const IntArgs due({6, 9, 4, 12, 8});
    const IntVar completion(*this, 0, Int::Limits::max);

    PmWct::Expression tardiness;
    for (int j = 0; j < due.size(); j++) {
      for (int k = 0; k < 2; k++) {
        const int last_in_time = due[j] - shop.p[2 * j + k];
        tardiness += PmWct::by_start(j, k, {{last_in_time, Int::Limits::max, 0, shop.w[j]}});
      }
    }
    PmWct::Rules rules(machine, start);
    rules.post_objective(*this, tardiness, total);
    PmWct::pm_wct(*this, shop, machine, start, completion, rules);
    PmWct::branch(*this, shop, machine, start, completion);
  }

  DueDates(DueDates &other) : IntMinimizeSpace(other) {
    machine.update(*this, other.machine);
    start.update(*this, other.start);
    total.update(*this, other.total);
  }

  Space *copy() override {
    return new DueDates(*this);
  }

  IntVar cost() const override {
    return total;
  }

  IntVarArray machine;
  IntVarArray start;
  IntVar total;
};

int main() {
  try {
    DueDates model;
    const std::unique_ptr<DueDates> best(bab(&model));
    std::cout << "tardiness " << best->total << ", machines " << best->machine << ", starts "
              << best->start << '\n';
  } catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
  return 0;
}
