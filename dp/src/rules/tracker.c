/* Packs the tracks into words, and lists for each job the tracks that it meets. */
#include "rules/tracker.h"

#define WORD_BITS 62

static void extend(pm_wct_window *sum, int64_t coefficient) {
  *(coefficient < 0 ? &sum->first : &sum->last) += coefficient;
}

static pm_wct_track measure_track(const pm_wct_scope *scope, const pm_wct_book_rule *rule) {
  pm_wct_window reach = {0, 0};
  for (size_t i = 0; i < rule->placements; i++) {
    extend(&reach, rule->placement[i].coefficient);
  }
  for (size_t f = 0; f < rule->features; f++) {
    extend(&reach, rule->feature[f]);
  }
  pm_wct_window variables = pm_wct_variable_sum(scope, rule);
  int sum_bits = 64 - __builtin_clzll((uint64_t)(reach.last - reach.first + 1));
  return (pm_wct_track){.rule = rule,
                        .reach = reach,
                        .allowed = {rule->min - variables.last, rule->max - variables.first},
                        .sum_bits = sum_bits,
                        .bits = sum_bits + (int)rule->features};
}

/* Goes back through the track's jobs. Counts them in `first_touch`, or once there is room stores
 * each below its job's entry. */
static void visit_touches(pm_wct_tracker *tracker, size_t track) {
  const pm_wct_book_rule *rule = tracker->track[track].rule;
  for (size_t placements = rule->placements, triggers = rule->triggers;
       placements + triggers > 0;) {
    pm_wct_touch touch = {.track = track};
    uint32_t job = placements > 0 ? rule->placement[placements - 1].job : 0;
    job = triggers > 0 && rule->trigger[triggers - 1].job > job ? rule->trigger[triggers - 1].job
                                                                : job;
    for (; placements > 0 && rule->placement[placements - 1].job == job; touch.placements++) {
      touch.placement = &rule->placement[--placements];
    }
    while (triggers > 0 && rule->trigger[triggers - 1].job == job) {
      touch.triggered |= UINT64_C(1) << rule->trigger[--triggers].feature;
    }
    if (tracker->touch == NULL) {
      tracker->first_touch[job]++;
    } else {
      tracker->touch[--tracker->first_touch[job]] = touch;
    }
  }
}

/* Tells each touch what the later steps can add. `later` has a zeroed entry for each track. */
static void look_ahead(pm_wct_tracker *tracker, const pm_wct_scope *scope, pm_wct_touch *later) {
  for (size_t step = scope->book->problem.n; step-- > 0;) {
    const size_t *first = tracker->first_touch + pm_wct_job_at(tracker->order, step);
    for (pm_wct_touch *touch = tracker->touch + first[0]; touch < tracker->touch + first[1];
         touch++) {
      pm_wct_touch *sum = &later[touch->track];
      touch->rest = sum->rest;
      touch->ahead = sum->ahead;
      if (!scope->book->in_smith_order && tracker->order == NULL) {
        touch->rest = tracker->track[touch->track].reach;
        touch->ahead = UINT64_MAX;
      }
      if (touch->placements > 0) {
        pm_wct_window added = pm_wct_job_sum(scope, touch->placement, touch->placements);
        sum->rest = (pm_wct_window){sum->rest.first + added.first, sum->rest.last + added.last};
      }
      for (uint64_t fresh = touch->triggered & ~sum->ahead; fresh != 0; fresh &= fresh - 1) {
        extend(&sum->rest, tracker->track[touch->track].rule->feature[__builtin_ctzll(fresh)]);
      }
      sum->ahead |= touch->triggered;
    }
  }
}

void pm_wct_tracker_init(pm_wct_tracker *tracker, const pm_wct_scope *scope, const uint32_t *rule,
                         size_t count, const pm_wct_timed_job *order, size_t most_words,
                         pm_wct_pool *pool) {
  size_t n = scope->book->problem.n;
  *tracker = (pm_wct_tracker){.order = order, .exact = true};
  tracker->track = pm_wct_take(pool, count, sizeof *tracker->track);
  tracker->first = pm_wct_take(pool, most_words, sizeof *tracker->first);
  tracker->first_touch = pm_wct_take(pool, n + 1, sizeof *tracker->first_touch);
  int used = WORD_BITS;
  for (size_t i = 0; i < count && !pool->failed; i++) {
    const pm_wct_book_rule *next = &scope->book->rule[rule[i]];
    pm_wct_track track = measure_track(scope, next);
    pm_wct_window variables = pm_wct_variable_sum(scope, next);
    bool new_word = used + track.bits > WORD_BITS;
    bool fits = track.bits <= WORD_BITS && (!new_word || tracker->words < most_words) &&
                next->placements + next->triggers > 0;
    tracker->exact = tracker->exact && fits && variables.first == variables.last;
    if (fits) {
      tracker->words += new_word;
      track.word = tracker->words - 1;
      track.shift = new_word ? 0 : used;
      used = track.shift + track.bits;
      tracker->first[track.word] |= (1 - track.reach.first) << track.shift;
      tracker->track[tracker->tracks] = track;
      visit_touches(tracker, tracker->tracks++);
    }
  }
  for (size_t j = 1; j <= n && !pool->failed; j++) {
    tracker->first_touch[j] += tracker->first_touch[j - 1];
  }
  tracker->touch =
      pm_wct_take(pool, pool->failed ? 0 : tracker->first_touch[n], sizeof *tracker->touch);
  pm_wct_touch *later = pm_wct_take(pool, tracker->tracks, sizeof *later);
  if (!pool->failed) {
    for (size_t track = 0; track < tracker->tracks; track++) {
      visit_touches(tracker, track);
    }
    look_ahead(tracker, scope, later);
  }
}

bool pm_wct_follow(const pm_wct_tracker *tracker, size_t job, int32_t machine, int64_t *word,
                   uint32_t *breaches) {
  for (size_t t = tracker->first_touch[job]; t < tracker->first_touch[job + 1]; t++) {
    const pm_wct_touch *touch = &tracker->touch[t];
    const pm_wct_track *track = &tracker->track[touch->track];
    uint64_t code = pm_wct_code_of(track, word);
    if (code == 0) {
      continue;
    }
    int64_t sum = pm_wct_sum_of(track, code);
    uint64_t on = code >> track->sum_bits;
    for (size_t i = 0; i < touch->placements; i++) {
      sum += (int32_t)touch->placement[i].machine == machine ? touch->placement[i].coefficient : 0;
    }
    uint64_t fresh = machine == track->rule->machine ? touch->triggered & ~on : 0;
    for (on |= fresh; fresh != 0; fresh &= fresh - 1) {
      sum += track->rule->feature[__builtin_ctzll(fresh)];
    }
    pm_wct_window end = {sum + touch->rest.first, sum + touch->rest.last};
    bool broken = end.first > track->allowed.last || end.last < track->allowed.first ||
                  sum < track->reach.first || sum > track->reach.last;
    bool safe = end.first >= track->allowed.first && end.last <= track->allowed.last;
    if (broken && breaches == NULL) {
      return false;
    }
    if (broken) {
      breaches[touch->track]++;
    }
    uint64_t next = (uint64_t)(sum - track->reach.first + 1) | (on & touch->ahead)
                                                                   << track->sum_bits;
    next = broken || (safe && !track->keeps_sum) ? 0 : next;
    word[track->word] ^= (int64_t)((code ^ next) << track->shift);
  }
  return true;
}

bool pm_wct_finish(const pm_wct_tracker *tracker, const int64_t *word, uint32_t *breaches) {
  bool kept = true;
  for (size_t t = 0; t < tracker->tracks; t++) {
    const pm_wct_track *track = &tracker->track[t];
    uint64_t code = pm_wct_code_of(track, word);
    int64_t sum = pm_wct_sum_of(track, code);
    bool broken = code != 0 && (sum < track->allowed.first || sum > track->allowed.last);
    kept = kept && !broken;
    if (breaches != NULL) {
      breaches[t] += broken;
    }
  }
  return kept;
}
