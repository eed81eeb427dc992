/* What every test program shares: its list of tests, and allocation failures on demand. */
#ifndef PM_WCT_TESTS_HARNESS_H
#define PM_WCT_TESTS_HARNESS_H

#include <CUnit/CUnit.h>
#include <stdbool.h>

#define TEST(function)                                                                             \
  { #function, function }

/* Each test program defines this list, ending it with CU_TEST_INFO_NULL. */
extern CU_TestInfo tests[];

/* Makes the allocation that follows `successes` more fail, once. A negative number disarms. */
void fail_allocation_after(long successes);

/* Whether the armed failure has happened. */
bool allocation_failed(void);

/* Blocks allocated by the core and the tests, and not yet freed. */
long live_allocations(void);

#endif
