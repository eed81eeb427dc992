% The float functions that Gecode lacks, in terms of those that it has.
%
% Nothing branches on a function's result, so each is a formula that propagation evaluates from its
% arguments.

% y has the sign of x, and the magnitude `size`.
predicate gecode_signed_as(var float: x, var float: size, var float: y) =
  float_abs(y, size) /\ (x >= 0.0 -> y >= 0.0) /\ (x <= 0.0 -> y <= 0.0);

function var float: gecode_ln(var float: x) :: promise_total =
  let { var float: y :: is_defined_var; constraint float_ln(x, y) :: defines_var(y); } in y;

function var float: gecode_sqrt(var float: x) :: promise_total =
  let { var float: y :: is_defined_var; constraint float_sqrt(x, y) :: defines_var(y); } in y;

predicate float_sinh(var float: x, var float: y) = y = 0.5 * exp(x) - 0.5 * exp(-x);

predicate float_cosh(var float: x, var float: y) = y = 0.5 * exp(x) + 0.5 * exp(-x);

% This form does not overflow for a large x.
predicate float_tanh(var float: x, var float: y) =
  let {
    var 0.0..1.0: decay = exp(-abs(x));
    var 1.0..2.0: ratio :: is_defined_var;
    constraint float_div(2.0, 1.0 + decay * decay, ratio) :: defines_var(ratio);
  } in gecode_signed_as(x, ratio - 1.0, y);

% On a negative x, the sum would lose its precision.
predicate float_asinh(var float: x, var float: y) =
  gecode_signed_as(x, gecode_ln(abs(x) + gecode_sqrt(x * x + 1.0)), y);

predicate float_acosh(var float: x, var float: y) =
  x >= 1.0 /\ y = gecode_ln(x + gecode_sqrt(x * x - 1.0));

predicate float_atanh(var float: x, var float: y) =
  x > -1.0 /\ x < 1.0 /\ y = 0.5 * gecode_ln(1.0 + x) - 0.5 * gecode_ln(1.0 - x);

% By repeated squaring.
function var float: gecode_whole_power(var float: x, int: n) =
  if n = 0 then 1.0
  elseif n = 1 then x
  elseif n mod 2 = 1 then x * gecode_whole_power(x, n - 1)
  else gecode_whole_power(x * x, n div 2) endif;

% A negative base needs a whole exponent, and 0 one that is not negative.
predicate gecode_any_power(var float: x, var float: y, var float: z) =
  let {
    var bool: zero = (x = 0.0);
    var float: size = exp(y * gecode_ln(abs(x) + zero));
    int: most = if has_bounds(y) then ceil(min(1e9, max(-lb(y), ub(y)))) else 1000000000 endif;
    var -most..most: whole;
  } in
  (x < 0.0 -> y = whole) /\ (x >= 0.0 -> whole = 0) /\
  (zero -> (y > 0.0 /\ z = 0.0) \/ (y = 0.0 /\ z = 1.0)) /\
  (zero \/ whole mod 2 != 0 \/ z = size) /\
  (whole mod 2 != 0 -> z = -size);

predicate float_pow(var float: x, var float: y, var float: z) =
  if if is_fixed(y) then abs(fix(y)) <= 1e9 /\ fix(y) = floor(fix(y)) else false endif then
    let {
      var float: power = gecode_whole_power(x, abs(floor(fix(y))));
    } in if fix(y) >= 0.0 then z = power else float_div(1.0, power, z) endif
  elseif if has_bounds(x) then lb(x) > 0.0 else false endif then z = exp(y * gecode_ln(x))
  else gecode_any_power(x, y, z) endif;
