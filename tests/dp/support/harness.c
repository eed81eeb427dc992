/* Runs a program's tests, with the linker's --wrap around the allocator. */
#include "support/harness.h"

#include <CUnit/Basic.h>
#include <stdatomic.h>

static atomic_long countdown = -1;
static atomic_bool failed;
static atomic_long live;

void fail_allocation_after(long successes) {
  countdown = successes;
  failed = false;
}

bool allocation_failed(void) {
  return failed;
}

long live_allocations(void) {
  return live;
}

static bool fails_now(void) {
  bool fails = atomic_fetch_sub(&countdown, 1) == 0;
  if (fails) {
    failed = true;
  }
  return fails;
}

static void *counted(void *block) {
  live += block != NULL;
  return block;
}

void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *block, size_t size) __asm__("__real_realloc");
void real_free(void *block) __asm__("__real_free");
void *wrapped_malloc(size_t size) __asm__("__wrap_malloc");
void *wrapped_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *wrapped_realloc(void *block, size_t size) __asm__("__wrap_realloc");
void wrapped_free(void *block) __asm__("__wrap_free");

void *wrapped_malloc(size_t size) {
  return fails_now() ? NULL : counted(real_malloc(size));
}

void *wrapped_calloc(size_t count, size_t size) {
  return fails_now() ? NULL : counted(real_calloc(count, size));
}

void *wrapped_realloc(void *block, size_t size) {
  if (block == NULL) {
    return wrapped_malloc(size);
  }
  return fails_now() ? NULL : real_realloc(block, size);
}

void wrapped_free(void *block) {
  live -= block != NULL;
  real_free(block);
}

int main(int argc, char **argv) {
  CU_SuiteInfo suites[] = {{.pName = argc > 0 ? argv[0] : "tests", .pTests = tests},
                           CU_SUITE_INFO_NULL};
  if (CU_initialize_registry() != CUE_SUCCESS || CU_register_suites(suites) != CUE_SUCCESS) {
    return 1;
  }
  CU_basic_set_mode(CU_BRM_VERBOSE);
  CU_basic_run_tests();
  bool passed = CU_get_number_of_failures() == 0 && CU_get_number_of_asserts() > 0;
  CU_cleanup_registry();
  return passed ? 0 : 1;
}
