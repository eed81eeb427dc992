/* The command line. */
#ifndef PM_WCT_CLI_ARGUMENTS_H
#define PM_WCT_CLI_ARGUMENTS_H

#include "input/input.h"

/* The strings point into argv. */
typedef struct {
  const char *path; /* null if --help or --version has been answered */
  input_options input;
  pm_wct_options solver;
  bool json;
  bool stats;
  const char *csv_path;
  const char *svg_path;
} arguments;

outcome parse_arguments(int argc, char **argv, arguments *parsed);

#endif
