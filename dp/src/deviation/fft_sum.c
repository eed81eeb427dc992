/* Minkowski sums as products of polynomials: Kronecker substitution, then FFTW.
 *
 * Both factors have coefficients 0 and 1. By Percival's bound (Math. Comp. 72, 2003), a coefficient
 * of their product is off by less than about 13 log2(N) * 2^-53 * N for length N. That is below
 * 10^-5 for N <= 2^26, so comparing with 1/2 is exact, and no error carries over to the next sum.
 */
#include "deviation/load_set.h"

#ifdef PM_WCT_WITHOUT_FFTW

size_t pm_wct_fft_length(size_t dimensions, int64_t cap_a, int64_t cap_b,
                         const pm_wct_budget *budget) {
  (void)dimensions;
  (void)cap_a;
  (void)cap_b;
  (void)budget;
  return 0;
}

bool pm_wct_fft_sum(const pm_wct_load_set *a, const pm_wct_load_set *b, pm_wct_load_set *sum,
                    pm_wct_budget *budget) {
  (void)a;
  (void)b;
  (void)sum;
  (void)budget;
  return false;
}

#else

#include <fftw3.h>
#include <math.h>

/* A transform cannot be interrupted, and this one already takes about half a second. */
#define LONGEST ((size_t)1 << 25)
#define WORK_PER_POINT 10

/* Only FFTW's execute functions are thread-safe. */
static pm_wct_mutex planner_lock = PM_WCT_NEW_MUTEX;

/* An in-place transform needs two more numbers; eight keep both arrays aligned alike. */
static size_t padded(size_t length) {
  return length + 8;
}

/* A generous allowance for FFTW's plans, twiddle factors and buffers. */
static size_t planner_bytes(size_t length) {
  return 4 * length * sizeof(double) + ((size_t)4 << 20);
}

size_t pm_wct_fft_length(size_t dimensions, int64_t cap_a, int64_t cap_b,
                         const pm_wct_budget *budget) {
  double points = pow((double)cap_a + (double)cap_b + 1, (double)dimensions);
  if (points > (double)LONGEST) {
    return 0;
  }
  size_t length = 64;
  while ((double)length < points) {
    length *= 2;
  }
  for (size_t eighths = 5, full = length; eighths < 8 && length == full; eighths++) {
    size_t shorter = full / 8 * eighths;
    length = (double)shorter >= points ? shorter : full;
  }
  size_t bytes = 2 * padded(length) * sizeof(double) + planner_bytes(length);
  return bytes < pm_wct_memory_left(budget) ? length : 0;
}

/* With `side` above every coordinate of a sum, adding two indices never carries. */
static void spread(const pm_wct_load_set *set, size_t side, double *coefficient) {
  pm_wct_box loads = pm_wct_cube(set->dimensions, 0, set->cap);
  do {
    size_t index = pm_wct_point_index(loads.at, set->dimensions, side);
    coefficient[index] = pm_wct_load_set_has(set, loads.at);
  } while (pm_wct_box_step(&loads));
}

static void gather(pm_wct_load_set *set, size_t side, const double *coefficient, double half) {
  pm_wct_box loads = pm_wct_cube(set->dimensions, 0, set->cap);
  do {
    if (coefficient[pm_wct_point_index(loads.at, set->dimensions, side)] > half) {
      pm_wct_load_set_add(set, loads.at);
    }
  } while (pm_wct_box_step(&loads));
}

static void multiply_spectra(double *a, const double *b, size_t length) {
  for (size_t k = 0; k <= length; k += 2) {
    double real = a[k] * b[k] - a[k + 1] * b[k + 1];
    a[k + 1] = a[k] * b[k + 1] + a[k + 1] * b[k];
    a[k] = real;
  }
}

static bool transform(fftw_plan forward, double *data, size_t length, pm_wct_budget *budget) {
  fftw_execute_dft_r2c(forward, data, (fftw_complex *)data);
  return pm_wct_spend(budget, WORK_PER_POINT * length);
}

/* Leaves `length` times the product in `a`. */
static bool convolve(double *a, double *b, size_t length, pm_wct_budget *budget) {
  pm_wct_lock(&planner_lock);
  /* FFTW aborts if malloc fails, so first see that the system has the memory. */
  void *trial = pm_wct_resize(budget, NULL, planner_bytes(length), 1);
  bool done = trial != NULL;
  pm_wct_free(budget, trial);
  fftw_plan forward = NULL;
  fftw_plan backward = NULL;
  if (done) {
    forward = fftw_plan_dft_r2c_1d((int)length, a, (fftw_complex *)a, FFTW_ESTIMATE);
    backward = fftw_plan_dft_c2r_1d((int)length, (fftw_complex *)a, a, FFTW_ESTIMATE);
  }
  pm_wct_unlock(&planner_lock);
  done = forward != NULL && backward != NULL && transform(forward, a, length, budget) &&
         transform(forward, b, length, budget);
  if (done) {
    multiply_spectra(a, b, length);
    fftw_execute(backward);
  }
  pm_wct_lock(&planner_lock);
  fftw_destroy_plan(forward);
  fftw_destroy_plan(backward);
  pm_wct_unlock(&planner_lock);
  return done && pm_wct_spend(budget, WORK_PER_POINT * length);
}

bool pm_wct_fft_sum(const pm_wct_load_set *a, const pm_wct_load_set *b, pm_wct_load_set *sum,
                    pm_wct_budget *budget) {
  size_t length = pm_wct_fft_length(a->dimensions, a->cap, b->cap, budget);
  double *data = length == 0 ? NULL : pm_wct_alloc(budget, 2 * padded(length), sizeof *data);
  if (data == NULL) {
    return false;
  }
  size_t side = (size_t)(a->cap + b->cap + 1);
  spread(a, side, data);
  spread(b, side, data + padded(length));
  bool done = convolve(data, data + padded(length), length, budget);
  if (done) {
    gather(sum, side, data, (double)length / 2);
  }
  pm_wct_free(budget, data);
  return done;
}

#endif
