// The guard against parallel engines that end too early, on an engine that does so at will.
#include "engines.hh"
#include "harness.hh"

#include <utility>

namespace {

using namespace Gecode;

class Empty : public Space {
public:
  Empty() = default;
  Space *copy() override {
    return new Empty();
  }
};

/// Has one solution behind some stolen subtrees, each of which shows only after a wait for its
/// thief.
class Hasty : public Search::Engine {
public:
  explicit Hasty(int subtrees) : left(subtrees) {}

  Space *next() override {
    if (!std::exchange(at_rest, false) || left == 0) {
      return nullptr;
    }
    counts.node++;
    return --left == 0 ? new Empty() : nullptr;
  }
  NoGoods &nogoods() override {
    at_rest = true;
    return NoGoods::eng;
  }
  [[nodiscard]] Search::Statistics statistics() const override {
    return counts;
  }
  [[nodiscard]] bool stopped() const override {
    return false;
  }

private:
  int left;
  bool at_rest = false;
  Search::Statistics counts;
};

} // namespace

// NOLINTBEGIN(bugprone-exception-escape): a failed allocation may end a test.
TEST(sequential, a_search_that_ends_too_early_is_taken_up_again) {
  for (int subtrees = 1; subtrees < 4; subtrees++) {
    PmWct::Fzn::Persistent engine(new Hasty(subtrees));
    CU_ASSERT(std::unique_ptr<Space>(engine.next()) != nullptr);
    CU_ASSERT(std::unique_ptr<Space>(engine.next()) == nullptr);
  }
}
// NOLINTEND(bugprone-exception-escape)
