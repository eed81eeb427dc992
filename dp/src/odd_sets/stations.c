/* Opening a platform lists the nodes of the next one. Arcs that lose more than the slack are left
 * out, so a pass for a part of the gap has small platforms. */
#include "odd_sets/stations.h"

#define SLACK_BITS 23
#define WORK_PER_STATION 15

static int32_t in_grains(const pm_wct_stations *self, int64_t ticks) {
  return (int32_t)pm_wct_min(ticks >> self->grain, self->slack + 1);
}

static pm_wct_platform *own_platform(pm_wct_stations *self, size_t job) {
  return &self->platform[pm_wct_platform_of(self, job) - self->platform];
}

/* Returns false without memory. */
static bool clear_platform(pm_wct_stations *self, size_t job, size_t room) {
  pm_wct_budget *budget = self->pairing->budget;
  pm_wct_platform *platform = own_platform(self, job);
  platform->job = job;
  platform->count = 1;
  platform->loads = (pm_wct_window){INT32_MAX, 0};
  platform->block = pm_wct_reserve(budget, platform->block, room + 1, sizeof(pm_wct_station));
  if (platform->block != NULL) {
    platform->station =
        (void *)(platform->block + -(uintptr_t)platform->block % sizeof(pm_wct_station));
    platform->station->node = PM_WCT_PATH_END;
  }
  return platform->block != NULL;
}

static uint32_t station_for(pm_wct_stations *self, pm_wct_platform *platform, int32_t node) {
  uint32_t place = self->place[node];
  if (place >= platform->count || platform->station[place].node != node) {
    place = self->place[node] = (uint32_t)platform->count++;
    platform->station[place].node = node;
    int32_t load = pm_wct_load_at(self->pairing, node, 0);
    platform->loads = pm_wct_hull(platform->loads, (pm_wct_window){load, load});
  }
  return place * (uint32_t)sizeof(pm_wct_station);
}

/* A machine at a later job's node, or at the end, just stays there. */
static void open_station(pm_wct_stations *self, const pm_wct_platform *platform, pm_wct_station *at,
                         pm_wct_platform *next) {
  const pm_wct_pairing *pairing = self->pairing;
  int32_t v = at->node;
  *at = (pm_wct_station){.stance = pm_wct_stance_of(pm_wct_leanings_at(&self->outlook, v)),
                         .take_loss = 2 * ((uint32_t)self->slack + 1),
                         .load = pm_wct_load_at(pairing, v, platform->loads.first),
                         .node = v};
  if (!pm_wct_decides_on(pairing, v, platform->job)) {
    at->skip = station_for(self, next, v);
    return;
  }
  const int64_t *from = pairing->diagram.from;
  pm_wct_decision node = pairing->diagram.whole.node[v];
  int64_t taken = pm_wct_take_value(&pairing->diagram, pairing->role_ticks, node);
  int32_t take_loss = in_grains(self, taken + from[node.take] - from[v]);
  at->skip_loss = in_grains(self, from[node.skip] - from[v]);
  at->take_loss = (uint32_t)(take_loss - at->skip_loss + self->slack + 1);
  at->skip = at->skip_loss > self->slack ? PM_WCT_RETIRED : station_for(self, next, node.skip);
  at->take = take_loss > self->slack ? PM_WCT_RETIRED : station_for(self, next, node.take);
  at->pairs = pairing->role[node.job].pairs;
}

/* A tally counts modulo 4, so a set's slack may lose more than this. */
static void price_shortfalls(const pm_wct_stations *self, pm_wct_platform *platform) {
  const pm_wct_relaxation *relaxation = &self->pairing->relaxation;
  size_t n = relaxation->of.n;
  platform->last = platform->job < n ? self->pairing->job[platform->job].last : 0;
  for (uint64_t last = platform->last; last != 0; last &= last - 1) {
    uint32_t s = pm_wct_first_set(&self->pairing->job[platform->job], last);
    int64_t price = relaxation->row_ticks[n + s];
    for (int64_t pairs = 0; pairs < 4; pairs++) {
      platform->shortfall[__builtin_ctzll(last) / 2][pairs] = in_grains(
          self, price > 0 ? price * pairs : -price * ((relaxation->of.target[s] - pairs) & 3));
    }
  }
}

bool pm_wct_open_platforms(pm_wct_stations *self, size_t job) {
  pm_wct_budget *budget = self->pairing->budget;
  for (; self->opened <= job; self->opened++) {
    pm_wct_platform *platform = own_platform(self, self->opened);
    int64_t most = self->pairing->has_wide_states ? PM_WCT_RETIRED_LOAD / 2 : UINT16_MAX;
    self->are_too_many =
        (int64_t)platform->count >= most || platform->loads.last - platform->loads.first >= most;
    if (self->are_too_many || !clear_platform(self, self->opened + 1, 2 * platform->count)) {
      return false;
    }
    pm_wct_look_from(&self->outlook, self->opened);
    pm_wct_platform *next = own_platform(self, self->opened + 1);
    for (size_t place = 0; place < platform->count; place++) {
      open_station(self, platform, &platform->station[place], next);
    }
    price_shortfalls(self, platform);
    pm_wct_spend(budget, WORK_PER_STATION * platform->count);
  }
  return true;
}

bool pm_wct_stations_init(pm_wct_stations *self, const pm_wct_pairing *pairing, int64_t slack) {
  *self = (pm_wct_stations){.pairing = pairing};
  while (slack >> self->grain >> SLACK_BITS > 0) {
    self->grain++;
  }
  self->slack = (int32_t)(slack >> self->grain);
  self->unit = self->slack / PM_WCT_MOST_LEANING + 1;
  self->place =
      pm_wct_alloc(pairing->budget, (size_t)pairing->diagram.whole.size, sizeof *self->place);
  if (self->place == NULL || !clear_platform(self, 0, 2)) {
    return false;
  }
  station_for(self, self->platform, pairing->diagram.whole.root);
  return pm_wct_outlook_init(&self->outlook, pairing, (int64_t)self->unit << self->grain);
}

void pm_wct_stations_free(pm_wct_stations *self) {
  pm_wct_budget *budget = self->pairing->budget;
  for (size_t i = 0; i < PM_WCT_PLATFORMS; i++) {
    pm_wct_free(budget, self->platform[i].block);
  }
  pm_wct_free(budget, self->outlook.prospect);
  pm_wct_free(budget, self->place);
}
