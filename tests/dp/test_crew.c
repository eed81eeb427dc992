/* Parts, pastimes and spare time. */
#include "support/crews.h"
#include "support/harness.h"

typedef struct {
  pm_wct_budget *budget;
  size_t runs[7];
  atomic_int steps;
} tally;

static void count_part(void *context, size_t part) {
  tally *counts = context;
  counts->runs[part] += pm_wct_hands(counts->budget);
}

static void each_part_runs_once_and_alone(void) {
  pm_wct_budget budget;
  pm_wct_crew crew;
  begin_crew(&budget, &crew, 3);
  tally counts = {.budget = &budget};
  for (size_t round = 1; round <= 2000; round++) {
    pm_wct_divide_work(&budget, 7, count_part, &counts);
    for (size_t part = 0; part < 7; part++) {
      CU_ASSERT_EQUAL(counts.runs[part], round);
    }
  }
  pm_wct_dismiss(&crew);
}

static bool wait_for_the_end(void *context, size_t hand) {
  tally *counts = context;
  counts->steps++;
  while (pm_wct_poll(counts->budget)) {
    pm_wct_yield();
  }
  counts->runs[hand]++;
  return true;
}

static void ending_a_pastime_stops_its_steps(void) {
  pm_wct_budget budget;
  pm_wct_crew crew;
  begin_crew(&budget, &crew, 3);
  for (int round = 0; round < 20; round++) {
    tally counts = {.budget = &budget};
    pm_wct_offer_pastime(&budget, wait_for_the_end, &counts);
    while (counts.steps < 2) {
      pm_wct_yield();
    }
    pm_wct_end_pastime(&budget);
    CU_ASSERT(counts.runs[0] == 0 && counts.runs[1] == 1 && counts.runs[2] == 1);
    CU_ASSERT(!pm_wct_stopped(&budget) && pm_wct_hands(&budget) == 3);
  }
  pm_wct_dismiss(&crew);
}

typedef struct {
  pm_wct_budget own;
  atomic_size_t turns;
  atomic_bool served;
  atomic_bool ended;
} spare_time;

static bool spend_for_ever(void *context, size_t hand) {
  (void)hand;
  spare_time *spare = context;
  while (pm_wct_spend(&spare->own, 1)) {
    spare->turns++;
  }
  spare->ended = true;
  return true;
}

/* Unlike a real task, it needs the other thread. */
static void wait_to_be_served(void *context, size_t part) {
  spare_time *spare = context;
  if (part == 1) {
    spare->served = true;
  }
  while (!spare->served) {
    pm_wct_yield();
  }
}

static void meet_other_thread(pm_wct_budget *budget, spare_time *spare) {
  spare->served = false;
  pm_wct_divide_work(budget, 2, wait_to_be_served, spare);
}

static void spare_time_gives_way_to_parts_and_is_held_by_a_pause(void) {
  pm_wct_budget budget;
  pm_wct_crew crew;
  spare_time spare = {0};
  begin_crew(&budget, &crew, 2);
  pm_wct_budget_init(&spare.own, NULL);
  spare.own.host = &crew;
  for (int round = 0; round < 20; round++) {
    size_t turns = spare.turns;
    pm_wct_offer_spare_time(&budget, spend_for_ever, &spare);
    while (spare.turns == turns) {
      pm_wct_yield();
    }
    CU_ASSERT_EQUAL_FATAL(pm_wct_hands(&budget), 2);
    meet_other_thread(&budget, &spare);
    pm_wct_pause_pastime(&budget);
    meet_other_thread(&budget, &spare);
    turns = spare.turns;
    meet_other_thread(&budget, &spare);
    CU_ASSERT(spare.turns == turns && !spare.ended);
  }
  pm_wct_dismiss(&crew);
  CU_ASSERT(spare.ended && budget.work == HEAD_START);
}

CU_TestInfo tests[] = {TEST(each_part_runs_once_and_alone), TEST(ending_a_pastime_stops_its_steps),
                       TEST(spare_time_gives_way_to_parts_and_is_held_by_a_pause),
                       CU_TEST_INFO_NULL};
