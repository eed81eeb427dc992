/* An exponential and a logarithm without branches or tables, so that loops over them vectorise.
 * Both are good to about 1e-11. They only ever guide prices; no proof rests on them. */
#ifndef PM_WCT_KERNELS_FAST_MATH_H
#define PM_WCT_KERNELS_FAST_MATH_H

#include <stdint.h>
#include <string.h>

/* exp(-x) for x >= -700; 0 for x > 700. */
static inline double pm_wct_decay(double x) {
  const double rounder = 0x1.8p52;
  double y = x < 700 ? -x : -700;
  double shifted = y * 1.4426950408889634 + rounder;
  double r = y - (shifted - rounder) * 0.6931471805599453;
  double r2 = r * r;
  double low = (1 + r) + r2 * (1.0 / 2 + r * (1.0 / 6));
  double middle = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040));
  double series = low + r2 * r2 * (middle + r2 * r2 * (1.0 / 40320 + r * (1.0 / 362880)));
  uint64_t bits = 0;
  memcpy(&bits, &shifted, sizeof bits);
  bits = (bits + 1023) << 52;
  double power = 0;
  memcpy(&power, &bits, sizeof power);
  return x > 700 ? 0 : series * power;
}

/* log(1 + x) for 0 <= x <= 1, as 2 * atanh(x / (2 + x)). */
static inline double pm_wct_log1p(double x) {
  double s = x / (2 + x);
  double q = s * s;
  double q2 = q * q;
  double low = (1 + q * (1.0 / 3)) + q2 * (1.0 / 5 + q * (1.0 / 7));
  double middle = (1.0 / 9 + q * (1.0 / 11)) + q2 * (1.0 / 13 + q * (1.0 / 15));
  return 2 * s * (low + q2 * q2 * (middle + q2 * q2 * (1.0 / 17 + q * (1.0 / 19))));
}

#endif
