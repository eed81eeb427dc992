// An errand takes the shortest steps that the core has, so that it can soon be recalled.
#include "errand.hh"

namespace PmWct {

std::unique_ptr<Errand> Errand::send(const std::shared_ptr<Monitor> &monitor, Step step) {
  if (monitor == nullptr || monitor->threads < 2 || stopped(monitor.get())) {
    return nullptr;
  }
  try {
    return std::make_unique<Errand>(monitor, std::move(step));
  } catch (const std::system_error &) {
    return nullptr;
  }
}

Errand::Errand(std::shared_ptr<Monitor> lender, Step step)
    : monitor(std::move(lender)), threads(monitor->threads / 2),
      outcome(std::async(std::launch::async, &Errand::run, this, std::move(step))) {
  monitor->threads -= threads;
}

Errand::~Errand() {
  abandoned = true;
  monitor->threads += threads;
}

void Errand::recall() {
  recalled = true;
  outcome.get();
}

void Errand::run(const Step &step) {
  pm_wct_options options{};
  options.threads = threads;
  options.work_limit = 1;
  options.context = this;
  options.stop = [](void *context) {
    const auto *self = static_cast<const Errand *>(context);
    return self->abandoned || stopped(self->monitor.get());
  };
  for (bool going = true; going;) {
    going = step(options) && !recalled && !options.stop(this);
  }
}

void Forerunner::recall() {
  const std::lock_guard<std::mutex> hold(lock);
  end_errand();
}

void Forerunner::abandon() {
  const std::lock_guard<std::mutex> hold(lock);
  errand = nullptr;
}

bool Forerunner::end_errand() {
  const std::unique_ptr<Errand> ended = std::move(errand);
  if (ended != nullptr) {
    ended->recall();
  }
  return ended != nullptr;
}

} // namespace PmWct
