/* The pm-wct program: read the jobs, solve, write the schedule. */
#include "output/destination.h"
#include "solve.h"
#include "watch.h"

#include <inttypes.h>

static outcome solve_and_write(const arguments *request, schedule *solved, timing *times) {
  double started = pm_wct_seconds();
  outcome result = solve_jobs(request, solved);
  times->solve_seconds = pm_wct_seconds() - started;
  if (result != DONE) {
    return result;
  }
  result = write_outputs(request, solved);
  if (request->stats && !request->json) {
    fprintf(stderr, "%" PRIu64 " states, read in %.6f s, solved in %.6f s\n", solved->result.states,
            times->read_seconds, times->solve_seconds);
  }
  return result;
}

static outcome schedule_jobs(const arguments *request, const job_list *jobs, timing *times) {
  schedule solved = {
      .jobs = jobs,
      .machine = calloc(job_count(jobs) + 1, sizeof *solved.machine),
      .start = calloc(job_count(jobs) + 1, sizeof *solved.start),
      .times = request->stats ? times : NULL,
  };
  outcome result = solved.machine != NULL && solved.start != NULL
                       ? solve_and_write(request, &solved, times)
                       : out_of_memory();
  free(solved.machine);
  free(solved.start);
  return result;
}

static outcome run(const arguments *request) {
  job_list jobs = {0};
  double started = pm_wct_seconds();
  outcome result = read_file(request->path, &request->input, &jobs);
  timing times = {.read_seconds = pm_wct_seconds() - started};
  if (result == DONE && jobs.m == 0) {
    result = refuse(NOWHERE, "the input does not give the number of machines; add -m N");
  }
  if (result == DONE) {
    result = schedule_jobs(request, &jobs, &times);
  }
  free_job_list(&jobs);
  return result;
}

int main(int argc, char **argv) {
  prepare_streams();
  arguments request;
  outcome result = parse_arguments(argc, argv, &request);
  if (result == DONE && request.path == NULL) {
    return finish_standard_output();
  }
  if (result == DONE) {
    result = check_destinations(&request);
  }
  if (result == DONE) {
    result = run(&request);
  }
  return result;
}
