/* Any unit that the schedule gains saves an exact pass a good part of its states. So a beam always
 * goes first. */
#include "plain_problem/passes.h"

#include "engine/pricing.h"

#include <math.h>

#define FIRST_WIDTH 300
#define MOST_STATES ((size_t)1 << 40)
#define GROWTH 3
/* Narrower beams add nothing to those of the rounds and of polishing. */
#define LEAST_WIDE_BEAM 100
/* The temperature that ranks a wide beam's states, in gaps per job. */
#define RANKING_HEAT 2
/* A pairing is made once a pass would have so many states for each arc. Fewer machines make passes
 * cheaper and its pricing slower, so those wait longer. */
#define STATES_PER_ARC 8
#define EAGER_MACHINES 8
#define PAIRED_GROWTH 2.5
/* The states of an exact pass grow like a power of its slack. Its limits, for each machine: */
#define LEAST_POWER 0.33
#define MOST_POWER 0.9
/* A pass for a part of the gap may have this part of the states of the beam before. */
#define PARTIAL_PASS 1
/* A pairing leaves its first stage once its passes have had this part of the work of its rounds. */
#define TRIAL 0.15

/* The last two count an exact pass's moves, for each state of the beam before. */
typedef struct {
  int rounds;
  double whole_pass; /* one for the whole gap is tried if it is expected to need no more */
  size_t most_pass;  /* any is given up beyond these */
} pairing_stage;

static const pairing_stage stages[] = {{4, 25, 60}, {14, 100, 1500}};

pm_wct_passes_run pm_wct_begin_passes(pm_wct_root *root) {
  return (pm_wct_passes_run){
      .root = root,
      .states = FIRST_WIDTH * pm_wct_min_size(root->incumbent->problem->n, 30),
      .may_pair = root->guide == &root->proof,
  };
}

void pm_wct_end_passes(pm_wct_passes_run *run) {
  pm_wct_paired_free(&run->paired);
  run->is_paired = run->may_pair = false;
}

/* A wide beam that finds no memory has merely failed. */
static bool pass_loads(pm_wct_passes_run *run) {
  pm_wct_root *root = run->root;
  pm_wct_relaxation *proof = &root->proof.relaxation;
  size_t width = run->states / proof->of.n;
  if (root->guide == &root->proof && width >= LEAST_WIDE_BEAM && pm_wct_tighten(proof)) {
    proof->standing.temperature = pm_wct_temperature_of(proof, RANKING_HEAT);
    pm_wct_priced_beam(&root->proof, (pm_wct_beam){.width = width}, NULL);
  }
  bool fits = !pm_wct_tighten(proof) ||
              pm_wct_priced_beam(&root->proof, (pm_wct_beam){.most_states = run->states}, NULL);
  pm_wct_offer_bound(root->incumbent, proof->standing.bound);
  run->states *= GROWTH;
  return fits;
}

/* Returns the slack for which an exact pass is expected to need so many times the beam's states. */
static double slack_for(const pm_wct_passes_run *run, double beams) {
  return run->slack * pow(beams * (double)run->states / run->size, 1 / run->power);
}

static int64_t choose_target(const pm_wct_passes_run *run) {
  const pm_wct_incumbent *incumbent = run->root->incumbent;
  double value = run->paired.pairing.relaxation.standing.value;
  if (run->size == 0) {
    return pm_wct_min(incumbent->bound + 1, incumbent->cost);
  }
  return slack_for(run, stages[run->stage].whole_pass) >= (double)incumbent->cost - value
             ? incumbent->cost
             : (int64_t)(value + slack_for(run, PARTIAL_PASS));
}

static void note_size(pm_wct_passes_run *run, int64_t target, size_t states) {
  double m = (double)run->root->incumbent->problem->m;
  double slack = fmax((double)target - run->paired.pairing.relaxation.standing.value, 0.5);
  double size = (double)states + 1;
  bool has_two = run->size > 0 && slack > run->slack;
  double power = has_two ? log(size / run->size) / log(slack / run->slack) : m;
  run->power = fmin(fmax(power, LEAST_POWER * m), MOST_POWER * m);
  run->slack = slack;
  run->size = size;
}

/* Passes for a part of the gap raise the bound, and tell what the whole would take. */
static bool pass_pairing(pm_wct_passes_run *run) {
  const pm_wct_incumbent *incumbent = run->root->incumbent;
  pm_wct_beam beam = {.width = 1 + run->states / incumbent->problem->n};
  bool going = pm_wct_paired_beam(&run->paired, &beam, INT64_MAX);
  for (int64_t target = choose_target(run); going && beam.finished && target > incumbent->bound;
       target = choose_target(run)) {
    beam = (pm_wct_beam){.most_states = stages[run->stage].most_pass * run->states};
    going = pm_wct_paired_beam(&run->paired, &beam, target);
    note_size(run, target, beam.states);
  }
  run->states = (size_t)(PAIRED_GROWTH * (double)run->states);
  return going;
}

static bool work_on_pairing(pm_wct_passes_run *run) {
  const pm_wct_budget *budget = run->root->incumbent->budget;
  uint64_t before = budget->work;
  if (run->is_cool && (double)run->pass_work >= TRIAL * (double)run->round_work) {
    run->stage = 1;
  }
  bool needs_round = run->paired.rounds < stages[run->stage].rounds;
  if (!needs_round && run->is_cool) {
    bool going = pass_pairing(run);
    run->pass_work += budget->work - before;
    return going;
  }
  bool going = needs_round ? pm_wct_paired_round(&run->paired) : pm_wct_paired_cool(&run->paired);
  run->is_cool = !needs_round;
  run->size = 0;
  run->round_work += budget->work - before;
  return going;
}

static bool is_time_to_pair(const pm_wct_passes_run *run) {
  const pm_wct_priced *proof = &run->root->proof;
  double patience = pow(fmax(1, EAGER_MACHINES / (double)proof->relaxation.machines), 3);
  return run->may_pair && pm_wct_can_pair(proof) && pm_wct_unfinished(run->root->incumbent) &&
         (double)run->states > STATES_PER_ARC * patience * (double)proof->loads.arcs;
}

/* Where a pairing fails, the load network may still have room. */
bool pm_wct_next_pass(pm_wct_passes_run *run) {
  pm_wct_priced *proof = &run->root->proof;
  proof->relaxation.upper = run->root->incumbent->cost;
  proof->relaxation.leeway = 0;
  if (run->states > MOST_STATES) {
    return false;
  }
  if (run->is_paired) {
    if (!work_on_pairing(run)) {
      pm_wct_end_passes(run);
    }
    return true;
  }
  if (!pass_loads(run)) {
    return false;
  }
  if (is_time_to_pair(run)) {
    run->is_paired = true;
    if (!pm_wct_paired_init(&run->paired, proof)) {
      pm_wct_end_passes(run);
    }
  }
  return true;
}
