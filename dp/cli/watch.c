/* The solver's callbacks, and the signal handler behind them. */
#include "watch.h"

#include "output/schedule.h"

#include <signal.h>
#include <time.h>
#include <unistd.h>

#define FIRST_SHOWN_AFTER 0.5
#define SHOWN_EVERY 0.2
#define ERASE_LINE "\r\033[K"

static volatile sig_atomic_t interrupted;

double seconds_now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void on_signal(int number) {
  (void)number;
  interrupted = 1;
}

bool was_interrupted(void) {
  return interrupted != 0;
}

static void on_improvement(void *context, int64_t cost, int64_t bound) {
  progress *state = context;
  state->cost = cost;
  state->bound = bound;
}

static bool on_poll(void *context) {
  progress *state = context;
  if (state->on_terminal && state->cost > 0 && seconds_now() >= state->next_shown) {
    double now = seconds_now();
    fprintf(stderr, ERASE_LINE "%.1f s: cost %s, ", now - state->started,
            spell_cost(state->form, state->cost).text);
    write_gap(stderr, state->cost, state->bound);
    fputs(" (Ctrl-C prints it)", stderr);
    state->next_shown = now + SHOWN_EVERY;
    state->shown = true;
  }
  return was_interrupted();
}

static void handle_signals(void (*handler)(int)) {
  struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
  sigemptyset(&action.sa_mask);
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
}

void begin_watch(progress *state, const notation *form, pm_wct_options *options) {
  *state =
      (progress){.form = form, .on_terminal = isatty(STDERR_FILENO) != 0, .started = seconds_now()};
  state->next_shown = state->started + FIRST_SHOWN_AFTER;
  options->stop = on_poll;
  options->progress = on_improvement;
  options->context = state;
  handle_signals(on_signal);
}

void end_watch(const progress *state) {
  /* Some callers signal twice, the process and its group; the second must not cut the output. */
  if (!interrupted) {
    handle_signals(SIG_DFL);
  }
  if (state->shown) {
    fputs(ERASE_LINE, stderr);
  }
}
