% There are more orders than the shop can take. An order with no machine is turned down, and pays
% its penalty. Prints each machine's jobs as job@start.
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
set of int: Machine = 1..m;
array[Job] of int: penalty;

array[Job] of var opt Machine: machine;
var int: cost;
constraint pm_wct(p, w, machine, cost);
var int: penalties = sum (j in Job) (penalty[j] * absent(machine[j]));

solve minimize cost + penalties;

output let {
  array[Job] of opt Machine: chosen = array1d(Job, [fix(machine[j]) | j in Job]);
  array[Job] of int: start = array1d(Job, [s default 0 | s in pm_wct_start(p, w, chosen)]);
} in [
  "machine \(k):" ++
  concat([" \(j)@\(start[j])" | j in arg_sort(start) where chosen[j] = k]) ++ "\n"
| k in Machine] ++ [
  "turned down: \([j | j in Job where absent(chosen[j])])\n",
  "cost = \(cost)\n", "penalties = \(penalties)\n"
];
