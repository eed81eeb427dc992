/* The solver's callbacks, and the signal handler behind them. */
#include "watch.h"

#include "output/schedule.h"
#include "system/system.h"

#include <signal.h>
#include <stdatomic.h>

#define FIRST_SHOWN_AFTER 0.5
#define SHOWN_EVERY 0.2
#define ERASE_LINE "\r\033[K"

static atomic_bool interrupted;

static void on_signal(int number) {
  (void)number;
  interrupted = true;
}

bool was_interrupted(void) {
  return interrupted;
}

static void on_improvement(void *context, int64_t cost, int64_t bound) {
  progress *state = context;
  state->cost = cost;
  state->bound = bound;
}

static bool on_poll(void *context) {
  progress *state = context;
  if (state->on_terminal && state->cost > 0 && pm_wct_seconds() >= state->next_shown) {
    double now = pm_wct_seconds();
    fprintf(stderr, ERASE_LINE "%.1f s: cost %s, ", now - state->started,
            spell_cost(state->form, state->cost).text);
    write_gap(stderr, state->cost, state->bound);
    fputs(" (Ctrl-C prints it)", stderr);
    state->next_shown = now + SHOWN_EVERY;
    state->shown = true;
  }
  return was_interrupted();
}

void begin_watch(progress *state, const notation *form, pm_wct_options *options) {
  *state = (progress){
      .form = form, .on_terminal = errors_reach_a_terminal(), .started = pm_wct_seconds()};
  state->next_shown = state->started + FIRST_SHOWN_AFTER;
  options->stop = on_poll;
  options->progress = on_improvement;
  options->context = state;
  handle_interrupts(on_signal);
}

void end_watch(const progress *state) {
  /* Some callers signal twice, the process and its group; the second must not cut the output. */
  if (!interrupted) {
    handle_interrupts(SIG_DFL);
  }
  if (state->shown) {
    fputs(ERASE_LINE, stderr);
  }
}
