// Fuzzes our handling of FlatZinc: the raw bytes go to the screen and the
// analysis of ranges, and a model built from them
// gives our constraints and search annotations arguments of any number, type and size.
// Set PM_WCT_FUZZ_SHOW to print each model.
#include "input_error.hh"
#include "screen.hh"
#include "solve.hh"
#include "wide/doubts.hh"
#include "wide/task_ends.hh"

#include <fuzzer/FuzzedDataProvider.h>

#include <cstdlib>
#include <iostream>
#include <sstream>

namespace {

using PmWct::Fzn::InputError;

std::string number(FuzzedDataProvider &data) {
  return data.PickValueInArray({"1", "2", "3", "0", "7", "-1", "46341", "2147483646"});
}

std::string variable(FuzzedDataProvider &data) {
  return data.PickValueInArray({"x", "y", "z", "holes", "wide", "cost", "1"});
}

std::string array(FuzzedDataProvider &data, int length,
                  std::string (*element)(FuzzedDataProvider &)) {
  std::string text = "[";
  for (int i = 0; i < length; i++) {
    text += (i > 0 ? "," : "") + element(data);
  }
  return text + "]";
}

std::string anything(FuzzedDataProvider &data) {
  return data.PickValueInArray({"x", "cost", "flag", "1", "-1", "true", "0.5", "1..2", "{}"});
}

/// `kind` is P for fixed values, T for a table of them, X for variables, m for a number and c for
/// one variable.
std::string argument(FuzzedDataProvider &data, char kind, int jobs) {
  switch (data.ConsumeIntegralInRange(0, 31)) {
  case 30:
    return anything(data);
  case 31:
    return array(data, data.ConsumeIntegralInRange(0, 4), anything);
  default:
    if (kind == 'T') {
      return array(data, jobs * data.ConsumeIntegralInRange(1, 3), number);
    }
    if (kind == 'P' || kind == 'X') {
      return array(data, jobs, kind == 'P' ? number : variable);
    }
    return kind == 'm' ? number(data) : variable(data);
  }
}

std::string call(FuzzedDataProvider &data, const std::string &name, const std::string &kinds) {
  const int jobs = data.ConsumeIntegralInRange(0, 4);
  const bool drops_last = kinds.size() > 1 && data.ConsumeIntegralInRange(0, 31) == 31;
  std::string text = name + "(";
  for (std::size_t i = 0; i + (drops_last ? 1 : 0) < kinds.size(); i++) {
    text += (i > 0 ? "," : "") + argument(data, kinds[i], jobs);
  }
  return text + ")";
}

std::string model(FuzzedDataProvider &data) {
  using Signature = std::pair<const char *, const char *>;
  constexpr Signature constraints[] = {{"fzn_pm_wct", "PPXc"},
                                       {"fzn_pm_wct_excess", "PPmXc"},
                                       {"fzn_pm_wct_timed", "PPXXc"},
                                       {"fzn_pm_wct_cumulative", "PPmXc"},
                                       {"fzn_pm_wct_shop", "TPmmXc"},
                                       {"fzn_pm_wct_shop_timed", "TPmmXXc"},
                                       {"fzn_pm_wct_shop_starts", "TPmXX"},
                                       {"fzn_pm_wct_cumulative_opt", "PPmXXc"},
                                       {"gecode_schedule_unary", "XP"},
                                       {"int_max", "ccc"},
                                       {"int_abs", "cc"},
                                       {"array_int_element", "cPc"},
                                       {"fzn_pm_wct_break_symmetry", "PPX"},
                                       {"fzn_pm_wct_shifts", "PXPP"},
                                       {"fzn_pm_wct_smith_starts", "PPXX"},
                                       {"gecode_all_different_int", "X"},
                                       {"gecode_nvalue", "cX"},
                                       {"array_int_maximum", "cX"},
                                       {"array_var_int_element", "cXc"},
                                       {"int_lin_le", "PXm"},
                                       {"int_lin_eq", "PXm"},
                                       {"int_times", "ccc"}};
  constexpr Signature annotations[] = {{"restart_luby", "m"},
                                       {"relax_and_reconstruct", "XmP"},
                                       {"seq_search", "X"},
                                       {"warm_start", "XP"}};
  // Gecode's search on variables that are not printed obeys no limit, so the large ones are
  // printed.
  std::string text = "var 1..2: x; var 1..3: y; var -2..5: z; var {-9,0,2147483645}: holes;"
                     "var 0..2000000000: wide :: output_var; var int: cost :: output_var;"
                     "var bool: flag;";
  for (int count = data.ConsumeIntegralInRange(1, 2); count > 0; count--) {
    const auto [name, kinds] = data.PickValueInArray(constraints);
    text += "constraint " + call(data, name, kinds);
    text += data.PickValueInArray({";", "::domain;", "::bounds;", "::value_propagation;"});
  }
  text += data.PickValueInArray({"solve ", "solve :: pm_wct_search "});
  if (data.ConsumeBool()) {
    const auto [name, kinds] = data.PickValueInArray(annotations);
    text += ":: " + call(data, name, kinds);
  }
  return text + data.PickValueInArray({" satisfy;", " minimize cost;", " maximize cost;"});
}

void analyse(const std::string &text) {
  using namespace PmWct::Fzn;
  Outline outline = read_outline(text);
  make_room_for_ends(outline);
  const Ranges ranges(outline, Ranges::CLIPPED);
  const Translation translation(outline, ranges, true);
  std::ostringstream ignored;
  screen(translation.flatzinc(), ignored);
  Doubts(outline, translation, ranges).about({});
}

} // namespace

// Gecode's parser does not free what it holds when a constraint is refused.
extern "C" const char *__asan_default_options() {
  return "detect_leaks=0";
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *bytes, std::size_t size) {
  std::ostringstream ignored;
  try {
    PmWct::Fzn::screen(std::string(bytes, bytes + size), ignored);
    analyse(std::string(bytes, bytes + size));
  } catch (const InputError &) {
  }
  FuzzedDataProvider data(bytes, size);
  Gecode::FlatZinc::FlatZincOptions options("fuzz");
  std::string words[] = {"fuzz", "-node", "20", "-fail", "20"};
  char *argv[] = {words[0].data(), words[1].data(), words[2].data(), words[3].data(),
                  words[4].data()};
  int argc = 5;
  options.parse(argc, argv);
  const std::string text = model(data);
  if (std::getenv("PM_WCT_FUZZ_SHOW") != nullptr) {
    std::cerr << text << '\n';
  }
  PmWct::Fzn::Report report(ignored, true);
  try {
    PmWct::Fzn::solve(text, options, report, ignored);
  } catch (const InputError &) {
  }
  return 0;
}
