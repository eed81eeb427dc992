/* Each pass turns the columns' pay into that of the roles, and leaves the rest to the diagram. */
#include "odd_sets/pairing.h"

#include <math.h>

static pm_wct_network *diagram_of(pm_wct_network *network) {
  return &((pm_wct_pairing *)network)->diagram.network;
}

static int64_t shortest(pm_wct_network *network, const int64_t *pay) {
  pm_wct_pairing *self = (pm_wct_pairing *)network;
  for (size_t r = 0; r < self->roles; r++) {
    pm_wct_role role = self->role[r];
    self->role_ticks[r] = pay[role.job];
    for (; role.pairs != 0; role.pairs &= role.pairs - 1) {
      self->role_ticks[r] +=
          pay[network->more_offset + pm_wct_first_set(&self->job[role.job], role.pairs)];
    }
  }
  return diagram_of(network)->passes->shortest(diagram_of(network), self->role_ticks);
}

static bool cut(pm_wct_network *network, const int64_t *pay, int64_t limit) {
  (void)pay;
  pm_wct_pairing *self = (pm_wct_pairing *)network;
  pm_wct_network *diagram = diagram_of(network);
  if (!diagram->passes->cut(diagram, self->role_ticks, limit)) {
    return false;
  }
  for (size_t j = 0; j < self->relaxation.of.n; j++) {
    network->window[j] = (pm_wct_window){0, -1};
  }
  for (size_t r = 0; r < self->roles; r++) {
    pm_wct_window *window = &network->window[self->role[r].job];
    *window = pm_wct_hull(*window, diagram->window[r]);
  }
  network->work = diagram->work;
  return true;
}

static const double *pay_roles(pm_wct_network *network, const double *pay) {
  pm_wct_pairing *self = (pm_wct_pairing *)network;
  for (size_t r = 0; r < self->roles; r++) {
    pm_wct_role role = self->role[r];
    double sum = pay[role.job];
    for (; role.pairs != 0; role.pairs &= role.pairs - 1) {
      sum += pay[network->more_offset + pm_wct_first_set(&self->job[role.job], role.pairs)];
    }
    self->role_pay[r] = sum;
  }
  return self->role_pay;
}

static double warm(pm_wct_network *network, const double *pay, double temperature) {
  return pm_wct_diagram_warm(diagram_of(network), pay_roles(network, pay), temperature);
}

static double soften(pm_wct_network *network, const double *pay, double *use) {
  pm_wct_pairing *self = (pm_wct_pairing *)network;
  double value =
      pm_wct_diagram_soften(diagram_of(network), pay_roles(network, pay), self->role_use);
  memset(use, 0, self->relaxation.of.n * sizeof *use);
  memset(use + network->more_offset, 0, self->sets * sizeof *use);
  for (size_t r = 0; r < self->roles; r++) {
    pm_wct_role role = self->role[r];
    use[role.job] += self->role_use[r];
    for (; role.pairs != 0; role.pairs &= role.pairs - 1) {
      use[network->more_offset + pm_wct_first_set(&self->job[role.job], role.pairs)] +=
          self->role_use[r];
    }
  }
  return value;
}

static bool widen(pm_wct_network *network, const double *pay) {
  (void)pay;
  return pm_wct_diagram_widen(diagram_of(network), ((pm_wct_pairing *)network)->role_pay);
}

static double survey(const pm_wct_network *network, pm_wct_scatter *scatter) {
  const pm_wct_pairing *self = (const pm_wct_pairing *)network;
  for (size_t r = 0; r < self->roles; r++) {
    self->role_scatter[r] = (pm_wct_scatter){.pivot = scatter[self->role[r].job].pivot};
  }
  double cost = pm_wct_diagram_survey(&self->diagram.network, self->role_scatter);
  for (size_t r = 0; r < self->roles; r++) {
    pm_wct_scatter *own = &scatter[self->role[r].job];
    own->runs += self->role_scatter[r].runs;
    own->starts += self->role_scatter[r].starts;
    own->early_runs += self->role_scatter[r].early_runs;
    own->early_starts += self->role_scatter[r].early_starts;
  }
  return cost;
}

static const pm_wct_passes passes = {.shortest = shortest,
                                     .cut = cut,
                                     .warm = warm,
                                     .soften = soften,
                                     .widen = widen,
                                     .survey = survey};

static bool equip(pm_wct_pairing *self, const pm_wct_loads *loads) {
  size_t roles = self->roles;
  int64_t *p = pm_wct_take(&self->pool, 3 * roles, sizeof *p);
  self->role_pay = pm_wct_take(&self->pool, 2 * roles, sizeof *self->role_pay);
  self->role_scatter = pm_wct_take(&self->pool, roles, sizeof *self->role_scatter);
  pm_wct_window *window = pm_wct_take(&self->pool, loads->n, sizeof *window);
  if (self->pool.failed) {
    return false;
  }
  for (size_t r = 0; r < roles; r++) {
    p[r] = loads->p[self->role[r].job];
    p[roles + r] = loads->w[self->role[r].job];
  }
  self->role_ticks = p + 2 * roles;
  self->role_use = self->role_pay + roles;
  self->diagram.n = roles;
  self->diagram.p = p;
  self->diagram.w = p + roles;
  self->network = (pm_wct_network){.passes = &passes,
                                   .machines = loads->network.machines,
                                   .work = PM_WCT_WORK_PER_NODE * (size_t)self->diagram.whole.size,
                                   .window = window,
                                   .more_columns = self->sets};
  return pm_wct_diagram_network_init(&self->diagram, loads->network.machines, false);
}

/* A set has about half a pair for each run of its jobs. Returns how many echoes that makes. */
static size_t list_echoes(pm_wct_pairing *self, size_t n, pm_wct_echo **echo) {
  size_t count = 0;
  for (size_t s = 0; s < self->sets; s++) {
    count += (size_t)__builtin_popcountll(self->set[s].jobs);
  }
  pm_wct_echo *next = *echo = pm_wct_take(&self->pool, count, sizeof **echo);
  for (size_t s = 0; s < self->sets && next != NULL; s++) {
    for (uint64_t jobs = self->set[s].jobs; jobs != 0; jobs &= jobs - 1) {
      size_t job = self->set[s].first + (size_t)__builtin_ctzll(jobs);
      *next++ = (pm_wct_echo){(uint32_t)(n + s), (uint32_t)job, 0.5};
    }
  }
  return count;
}

/* A set's row: its pairs and its slack add up to half of its jobs. */
static bool formulate(pm_wct_pairing *self, const pm_wct_pairing_plan *plan) {
  size_t n = plan->loads->n;
  size_t sets = self->sets;
  int64_t *target = pm_wct_take(&self->pool, sets, sizeof *target);
  pm_wct_extra *slack = pm_wct_take(&self->pool, sets, sizeof *slack);
  pm_wct_term *term = pm_wct_take(&self->pool, 2 * sets, sizeof *term);
  int64_t addends = (int64_t)n;
  for (size_t s = 0; s < sets && !self->pool.failed; s++) {
    target[s] = slack[s].most = pm_wct_most_pairs(self->set[s]);
    addends += target[s];
    term[2 * s] = (pm_wct_term){(uint32_t)(n + s), (uint32_t)(n + s), 1};
    term[2 * s + 1] = (pm_wct_term){(uint32_t)(n + s), (uint32_t)(n + sets + s), 1};
  }
  pm_wct_echo *echo = NULL;
  size_t echoes = list_echoes(self, n, &echo);
  self->only_network = &self->network;
  pm_wct_formulation of = {.n = n,
                           .p = plan->loads->p,
                           .w = plan->loads->w,
                           .networks = 1,
                           .network = &self->only_network,
                           .more_rows = sets,
                           .target = target,
                           .extras = sets,
                           .extra = slack,
                           .terms = 2 * sets,
                           .term = term,
                           .time_rows = sets,
                           .continues = pm_wct_take(&self->pool, sets, 1),
                           .echoes = echoes,
                           .echo = echo,
                           .dearest = plan->dearest,
                           .addends = (double)addends * (double)(self->network.machines + 1),
                           .in_smith_order = true};
  if (self->pool.failed || !pm_wct_relaxation_init(&self->relaxation, &of, self->budget)) {
    return false;
  }
  self->diagram.network.precision = self->relaxation.precision;
  for (size_t r = 0; r < n + sets; r++) {
    self->relaxation.price[r] = r < n ? plan->price[r] : self->set[r - n].price;
  }
  return true;
}

bool pm_wct_pairing_init(pm_wct_pairing *self, const pm_wct_pairing_plan *plan) {
  pm_wct_budget *budget = plan->loads->budget;
  *self = (pm_wct_pairing){
      .budget = budget, .sets = plan->sets, .diagram.budget = budget, .pool.budget = budget};
  self->set = pm_wct_take(&self->pool, plan->sets, sizeof *self->set);
  self->job = pm_wct_take(&self->pool, plan->loads->n, sizeof *self->job);
  if (self->pool.failed) {
    return false;
  }
  for (size_t s = 0; s < plan->sets; s++) {
    self->set[s] = plan->set[s];
  }
  pm_wct_assign_tallies(self->set, self->sets, self->job);
  return pm_wct_split_loads(self, plan) && equip(self, plan->loads) && formulate(self, plan);
}

void pm_wct_pairing_free(pm_wct_pairing *self) {
  pm_wct_relaxation_free(&self->relaxation);
  pm_wct_diagram_network_free(&self->diagram);
  pm_wct_free(self->budget, self->role);
  pm_wct_release(&self->pool);
  *self = (pm_wct_pairing){0};
}

bool pm_wct_update_plan(pm_wct_pairing_plan *plan, const pm_wct_pairing *self) {
  const pm_wct_relaxation *relaxation = &self->relaxation;
  const pm_wct_diagram *diagram = &self->diagram.whole;
  size_t n = relaxation->of.n;
  memcpy(plan->price, relaxation->price, n * sizeof *plan->price);
  plan->sets = self->sets;
  for (size_t s = 0; s < self->sets; s++) {
    plan->set[s] = self->set[s];
    plan->set[s].price = relaxation->price[n + s];
  }
  for (size_t arc = 0; arc < plan->loads->arcs; arc++) {
    plan->ahead[arc] = INFINITY;
  }
  double tick = ldexp(1, -relaxation->precision);
  for (int32_t v = PM_WCT_FIRST_NODE; v < diagram->size && pm_wct_goes_on(self->budget, (size_t)v);
       v++) {
    pm_wct_decision node = diagram->node[v];
    double *ahead = &plan->ahead[pm_wct_arc_at(plan->loads, self->role[node.job].job, node.start)];
    *ahead = fmin(*ahead, (double)self->diagram.from[v] * tick);
  }
  return pm_wct_spend(self->budget, self->network.work);
}
