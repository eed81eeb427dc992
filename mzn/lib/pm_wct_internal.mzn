% Argument checks and fixed arithmetic behind pm_wct.mzn. Not part of the public interface.
% Apart from the checks, every function takes and returns arrays indexed from 1.

test pm_wct_internal_check_index(string: caller, string: argument,
                                 set of int: index, set of int: jobs) =
  assert(index = jobs,
         caller ++ ": p and " ++ argument ++ " must have the same index set, " ++
         "but have \(jobs) and \(index)");

test pm_wct_internal_check_jobs(string: caller, array[int] of int: p, array[int] of int: w) =
  pm_wct_internal_check_index(caller, "w", index_set(w), index_set(p)) /\
  forall (j in index_set(p) where p[j] < 0) (
    abort(caller ++ ": p must not be negative, but p[\(j)] = \(p[j])")
  ) /\
  forall (j in index_set(w) where w[j] < 0) (
    abort(caller ++ ": w must not be negative, but w[\(j)] = \(w[j])")
  );

test pm_wct_internal_check_machine_count(string: caller, int: m) =
  assert(m >= 1, caller ++ ": the number of machines m must be at least 1, but is \(m)");

% The jobs in Smith's order. Two different ratios w/p differ by at least 1/scale^2, so their
% whole parts and two digits in base `scale` order them exactly, as cross-multiplying would.
% sort_by is stable, which breaks ties by index.
function array[int] of int: pm_wct_internal_order(array[int] of int: p, array[int] of int: w) =
  let {
    int: scale = max([1] ++ p);
    int: first = max([0] ++ w) + 1;
    array[int] of int: by_fraction = sort_by([j | j in index_set(p)], [
      if p[j] = 0 then 0
      else
        let { int: shifted = (w[j] mod p[j]) * scale; } in
        -((shifted div p[j]) * scale + ((shifted mod p[j]) * scale) div p[j])
      endif
    | j in index_set(p)]);
  } in sort_by(by_fraction,
               [if p[j] = 0 then -first else -(w[j] div p[j]) endif | j in by_fraction]);

% Element k is the sum of x[1..k-1]. Summing neighbours first keeps the work linear and the
% recursion shallow.
function array[int] of int: pm_wct_internal_sums_before(array[int] of int: x) =
  if length(x) <= 1 then [0 | k in index_set(x)]
  else
    let {
      array[int] of int: before_pair = pm_wct_internal_sums_before([
        x[2 * k - 1] + if 2 * k <= length(x) then x[2 * k] else 0 endif
      | k in 1..(length(x) + 1) div 2]);
    } in [
      before_pair[(k + 1) div 2] + if k mod 2 = 0 then x[k - 1] else 0 endif
    | k in index_set(x)]
  endif;

% Lines up the machines one after another; a job then starts at the work before it, less the
% work before its machine's first job.
function array[int] of int: pm_wct_internal_start(array[int] of int: p, array[int] of int: w,
                                                  array[int] of int: machine) =
  let {
    array[int] of int: order = pm_wct_internal_order(p, w);
    array[int] of int: line = sort_by(order, [machine[j] | j in order]);
    array[int] of int: before = pm_wct_internal_sums_before([p[j] | j in line]);
    array[int] of int: ends_machine = [
      bool2int(k = length(line) \/ machine[line[k]] != machine[line[min(k + 1, length(line))]])
    | k in index_set(line)];
    array[int] of int: machines_before = pm_wct_internal_sums_before(ends_machine);
    array[int] of int: origin =
      [0] ++ [before[k] + p[line[k]] | k in index_set(line) where ends_machine[k] = 1];
  } in sort_by([before[k] - origin[machines_before[k] + 1] | k in index_set(line)], line);

% Job k adds w * share[k] / (2 m). Dividing before multiplying keeps every step below the result.
function int: pm_wct_internal_base(array[int] of int: p, array[int] of int: w, int: m) =
  let {
    array[int] of int: order = pm_wct_internal_order(p, w);
    array[int] of int: before = pm_wct_internal_sums_before([p[j] | j in order]);
    array[int] of int: share = [2 * before[k] + (m + 1) * p[order[k]] | k in index_set(order)];
    int: whole = sum (k in index_set(order)) (w[order[k]] * (share[k] div (2 * m)));
    int: rest = sum (k in index_set(order)) (w[order[k]] * (share[k] mod (2 * m)));
  } in whole + (rest + 2 * m - 1) div (2 * m);

% A domain for the cost: unbounded where a bound might not fit a solver with 32-bit integers.
function set of int: pm_wct_internal_cost_range(array[int] of int: p, array[int] of int: w) =
  if sum(p) > 2147483646 div max(1, sum(w)) then -infinity..infinity
  else 0..sum(p) * sum(w) endif;
