/* Copies the delays and the resources, which tie the jobs' starts to each other. */
#include "rulebook/book.h"

#include <stdlib.h>
#include <string.h>

static int by_waiting_job(const void *left, const void *right) {
  const pm_wct_delay *a = left;
  const pm_wct_delay *b = right;
  return a->after != b->after     ? (a->after > b->after) - (a->after < b->after)
         : a->before != b->before ? (a->before > b->before) - (a->before < b->before)
                                  : (a->lag < b->lag) - (a->lag > b->lag);
}

/* Of the delays between the same two jobs, the longest stays. */
static void copy_delays(pm_wct_rulebook *book, const pm_wct_model *model) {
  for (size_t i = 0; i < model->delays; i++) {
    pm_wct_delay given = model->delay[i];
    book->delay[i] = (pm_wct_delay){book->rank[given.before], book->rank[given.after], given.lag};
  }
  qsort(book->delay, model->delays, sizeof *book->delay, by_waiting_job);
  for (size_t j = 0; j < book->problem.n; j++) {
    book->ties[j].delay = book->delay;
  }
  for (size_t i = 0; i < model->delays; i++) {
    pm_wct_delay delay = book->delay[i];
    pm_wct_ties *after = &book->ties[delay.after];
    pm_wct_ties *before = &book->ties[delay.before];
    if (after->delays == 0 || after->delay[after->delays - 1].before != delay.before) {
      after->delay = after->delays == 0 ? &book->delay[book->delays] : after->delay;
      after->delays++;
      book->delay[book->delays++] = delay;
      before->longest_lag = pm_wct_max(before->longest_lag, delay.lag);
      after->any = before->any = true;
    }
  }
}

/* Keeps the tasks that use something, of the resources that they could overdraw. */
static void copy_resources(pm_wct_rulebook *book, const pm_wct_model *model, pm_wct_task *task) {
  for (size_t r = 0; r < model->resources; r++) {
    pm_wct_resource given = model->resource[r];
    size_t count = 0;
    int64_t demand = 0;
    for (size_t i = 0; i < given.count; i++) {
      task[count] = given.task[i];
      task[count].job = book->rank[given.task[i].job];
      demand += given.task[i].length > 0 ? given.task[i].demand : 0;
      count += given.task[i].length > 0 && given.task[i].demand > 0;
    }
    for (size_t i = 0; i < count && demand > given.capacity; i++) {
      book->ties[task[i].job].tasks++;
      book->ties[task[i].job].any = true;
    }
    if (demand > given.capacity) {
      book->resource[book->resources++] = (pm_wct_resource){task, count, given.capacity};
      task += count;
    }
  }
}

static void list_tasks_by_job(pm_wct_rulebook *book, pm_wct_job_task *room) {
  for (size_t j = 0; j < book->problem.n; j++) {
    book->ties[j].task = room;
    room += book->ties[j].tasks;
    book->ties[j].tasks = 0;
  }
  for (size_t r = 0; r < book->resources; r++) {
    for (size_t i = 0; i < book->resource[r].count; i++) {
      pm_wct_ties *ties = &book->ties[book->resource[r].task[i].job];
      ties->task[ties->tasks++] = (pm_wct_job_task){r, book->resource[r].task[i]};
    }
  }
}

/* Whether the job's tasks overdraw a resource with no other job's help. */
static bool clashes_with_itself(const pm_wct_rulebook *book, const pm_wct_ties *ties) {
  bool clashes = false;
  for (const pm_wct_job_task *one = ties->task; one < ties->task + ties->tasks; one++) {
    int64_t left = book->resource[one->resource].capacity;
    for (const pm_wct_job_task *other = ties->task; other < ties->task + ties->tasks; other++) {
      int64_t since = one->task.offset - other->task.offset;
      bool meets = other->resource == one->resource && since >= 0 && since < other->task.length;
      left -= meets ? other->task.demand : 0;
    }
    clashes = clashes || left < 0;
  }
  return clashes;
}

bool pm_wct_copy_links(pm_wct_rulebook *book, const pm_wct_model *model) {
  size_t tasks = 0;
  for (size_t r = 0; r < model->resources; r++) {
    tasks += model->resource[r].count;
  }
  book->ties = pm_wct_take(&book->pool, book->problem.n, sizeof *book->ties);
  book->delay = pm_wct_take(&book->pool, model->delays, sizeof *book->delay);
  book->resource = pm_wct_take(&book->pool, model->resources, sizeof *book->resource);
  pm_wct_task *task = pm_wct_take(&book->pool, tasks, sizeof *task);
  pm_wct_job_task *by_job = pm_wct_take(&book->pool, tasks, sizeof *by_job);
  if (book->pool.failed) {
    return false;
  }
  copy_delays(book, model);
  copy_resources(book, model, task);
  list_tasks_by_job(book, by_job);
  for (size_t j = 0; j < book->problem.n; j++) {
    if (clashes_with_itself(book, &book->ties[j])) {
      memset(&book->allowed[j * book->problem.m], 0, book->running);
    }
  }
  return true;
}

int64_t pm_wct_unit_of_links(const pm_wct_rulebook *book) {
  int64_t unit = 0;
  for (size_t i = 0; i < book->delays; i++) {
    unit = pm_wct_gcd(llabs(book->delay[i].lag), unit);
  }
  for (const pm_wct_ties *ties = book->ties; ties < book->ties + book->problem.n; ties++) {
    for (size_t i = 0; i < ties->tasks; i++) {
      unit =
          pm_wct_gcd(llabs(ties->task[i].task.offset), pm_wct_gcd(ties->task[i].task.length, unit));
    }
  }
  return unit;
}

static void scale_task(pm_wct_task *task, int64_t unit) {
  task->offset /= unit;
  task->length /= unit;
}

void pm_wct_scale_links(pm_wct_rulebook *book) {
  for (size_t i = 0; i < book->delays; i++) {
    book->delay[i].lag /= book->unit;
  }
  for (pm_wct_ties *ties = book->ties; ties < book->ties + book->problem.n; ties++) {
    ties->longest_lag /= book->unit;
    for (size_t i = 0; i < ties->tasks; i++) {
      scale_task(&ties->task[i].task, book->unit);
    }
  }
  for (size_t r = 0; r < book->resources; r++) {
    for (size_t i = 0; i < book->resource[r].count; i++) {
      scale_task((pm_wct_task *)&book->resource[r].task[i], book->unit);
    }
  }
}

int64_t pm_wct_active_time(const pm_wct_rulebook *book, size_t job, int64_t duration) {
  const pm_wct_ties *ties = &book->ties[job];
  pm_wct_window active = {0, duration + ties->longest_lag};
  for (size_t i = 0; i < ties->tasks; i++) {
    pm_wct_task task = ties->task[i].task;
    active = pm_wct_hull(active, (pm_wct_window){task.offset, task.offset + task.length});
  }
  return active.last - active.first;
}
