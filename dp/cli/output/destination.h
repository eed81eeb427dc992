/* Where the output goes: standard output, and the files of --csv and --svg. */
#ifndef PM_WCT_CLI_OUTPUT_DESTINATION_H
#define PM_WCT_CLI_OUTPUT_DESTINATION_H

#include "arguments.h"
#include "output/schedule.h"

/* Finds, before a long solve, what would clash or could not be written. It changes no file. */
outcome check_destinations(const arguments *request);

/* Writes every output that was asked for, also when one of them fails. */
outcome write_outputs(const arguments *request, const schedule *solved);

/* Flushes standard output, and reports if anything written to it was lost. */
outcome finish_standard_output(void);

#endif
