% Binds powers with a fixed exponent to Gecode's propagator. A negative one gives 1 div x^-y.

predicate gecode_int_pow(var int: x, int: exponent, var int: z);

predicate int_pow_fixed(var int: x, int: y, var int: z) =
  if y >= 0 then gecode_int_pow(x, y, z)
  else x != 0 /\ z = (x = 1) + (if y mod 2 = 0 then 1 else -1 endif) * (x = -1) endif;
