/* Turns a sheet's cells into jobs. A function may move the cells that it has read out of it. */
#ifndef PM_WCT_CLI_INPUT_INTERPRET_H
#define PM_WCT_CLI_INPUT_INTERPRET_H

#include "input/sheet.h"

/* Does all of the following, and settles the number of machines. */
outcome interpret_sheet(sheet *typed, job_list *jobs);

/* Fills in the durations, release dates, deadlines and due dates, and their notation. */
outcome read_times(sheet *typed, job_list *jobs);

outcome read_weights(sheet *typed, job_list *jobs);

/* Fills in the allowed machines. Where these go by names that no heading has, it adds the names. */
outcome read_machine_lists(const sheet *typed, job_list *jobs);

/* Keeps one duration of each job if no machine differs from another. */
void merge_equal_columns(job_list *jobs);

#endif
