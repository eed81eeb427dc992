// A Gecode script: eight jobs on three machines, where some pairs must not share a machine.
// It takes the driver's usual flags, such as -threads 2 or -ipl dom.
#include <pm_wct/gecode.hh>

#include <gecode/driver.hh>

#include <iostream>
#include <utility>

using namespace Gecode;

class Conflicts : public IntMinimizeScript {
public:
  explicit Conflicts(const Options &options)
      : IntMinimizeScript(options), total(*this, 0, Int::Limits::max) {
    const int m = 3;
    const IntArgs p({4, 7, 2, 9, 5, 3, 8, 6});
    const IntArgs w({5, 8, 1, 9, 2, 6, 3, 7});
    const std::pair<int, int> conflicts[] = {{0, 1}, {3, 5}, {0, 3}, {2, 7}};

    machine = IntVarArray(*this, p.size(), 0, m - 1);
    PmWct::pm_wct(*this, p, w, machine, total, options.ipl());
    for (const auto &[a, b] : conflicts) {
      rel(*this, machine[a], IRT_NQ, machine[b]);
    }
    PmWct::pm_wct_break_symmetry(*this, p, w, machine);
    PmWct::branch(*this, p, w, machine, total);
  }

  Conflicts(Conflicts &other) : IntMinimizeScript(other) {
    machine.update(*this, other.machine);
    total.update(*this, other.total);
  }

  Space *copy() override {
    return new Conflicts(*this);
  }

  IntVar cost() const override {
    return total;
  }

  void print(std::ostream &out) const override {
    out << "cost " << total << ", machines " << machine << '\n';
  }

private:
  IntVarArray machine;
  IntVar total;
};

int main(int argc, char *argv[]) {
  Options options("Conflicts");
  options.solutions(0);
  options.parse(argc, argv);
  IntMinimizeScript::run<Conflicts, BAB, Options>(options);
  return 0;
}
