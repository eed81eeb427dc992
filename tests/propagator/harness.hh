// Drives a constraint through Gecode's engines, and compares the solutions with its oracle's.
#ifndef PM_WCT_TESTS_PROPAGATOR_HARNESS_HH
#define PM_WCT_TESTS_PROPAGATOR_HARNESS_HH

#include <CUnit/CUnit.h>
#include <pm_wct/gecode.hh>

#include <optional>
#include <random>
#include <string>
#include <vector>

namespace Harness {

using Values = std::vector<int>;

class Random {
public:
  explicit Random(unsigned int seed) : engine(seed) {}

  /// Both ends included.
  int between(int min, int max) {
    return min + static_cast<int>(engine() % static_cast<unsigned int>(max - min + 1));
  }

  bool one_in(int count) {
    return between(1, count) == 1;
  }

  Gecode::IntArgs numbers(int count, int min, int max);

  /// Returns some of `values`, at least one. Each stays with the given chance in percent.
  Values some_of(const Values &values, int percent);

private:
  std::mt19937 engine;
};

/// One constraint on an array `x` and a cost. The harness makes some entries of `x`, and the cost,
/// the same variable, and picks the cost's domain.
struct Case {
  std::vector<Values> domains;
  /// The oracle: the cost if the values of `x` satisfy the constraint, and otherwise nothing.
  std::function<std::optional<std::int64_t>(const Values &x)> solution;
  std::function<void(Gecode::Space &, const Gecode::IntVarArgs &x, Gecode::IntVar cost)> post;
  /// Posts the guided search, which must decide all of `x`.
  std::function<void(Gecode::Space &, const Gecode::IntVarArgs &x, Gecode::IntVar cost)> branch;
};

class Model : public Gecode::Space {
public:
  enum Goal {
    MINIMISE,
    MAXIMISE
  };

  Model(int size, int min, int max)
      : x(*this, size, min, max), cost(*this, Gecode::Int::Limits::min, Gecode::Int::Limits::max) {}

  Gecode::Space *copy() override;
  void constrain(const Gecode::Space &best) override;

  Gecode::IntVarArray x;
  Gecode::IntVar cost;
  Goal goal = MINIMISE;

protected:
  Model(Model &other);
};

struct Outcome {
  /// Each holds the values of `x` and then the cost, in the order found.
  std::vector<Values> solutions;
  unsigned long nodes = 0;
};

enum class Engine {
  ALL,
  BEST,
  BEST_WITH_RESTARTS
};

/// Searches to the end. `distance` is the recomputation distance.
Outcome search(Model &model, Engine engine, int threads = 1, unsigned int distance = 8);

/// Calls `visit` with each way to take a value from every domain.
void for_each_choice(const std::vector<Values> &domains,
                     const std::function<void(const Values &)> &visit);

/// Checks `count` seeded cases: all solutions, the cheapest and the dearest, under the guided
/// search and a random one, with several recomputation distances and with restarts.
void check_cases(const std::function<Case(Random &)> &make, int count, int threads = 1);

/// Returns the message of the exception that `action` throws, or "" for none. Others pass through.
template <class Exception> std::string message_of(const std::function<void()> &action) {
  try {
    action();
  } catch (const Exception &exception) {
    return exception.what();
  }
  return "";
}

/// Registers a test before main() runs.
struct Test {
  Test(const char *suite, const char *name, CU_TestFunc function) noexcept;
};

} // namespace Harness

/// Defines a test in the suite `sequential` or `parallel`.
#define TEST(suite, name)                                                                          \
  static void name();                                                                              \
  static const Harness::Test name##_test(#suite, #name, name);                                     \
  static void name()

#endif
