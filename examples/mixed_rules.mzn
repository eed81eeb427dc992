% Release dates, and any mix of six rules. An empty array in the data switches its rule off.
% Prints each machine's jobs as job@start.
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
set of int: Machine = 1..m;
array[Job] of int: release;
int: horizon = max([0] ++ release) + sum(p);

array[int, int] of Job: conflict;       % pairs that must not share a machine
array[int, int] of Job: precedence;     % pairs whose first job ends before the second starts
array[int, int] of int: fee;            % by job and machine
array[int] of int: due;                 % by job
array[int] of int: late_fee;            % by job, paid once if it ends after its due date
array[int] of set of Machine: eligible; % by job
array[int] of int: capacity;            % the most jobs on each machine

array[Job] of var Machine: machine;
array[Job] of var 0..horizon: start;
var int: cost;
constraint pm_wct(p, w, machine, start, cost);
constraint forall (j in Job) (start[j] >= release[j]);
constraint forall (i in index_set_1of2(conflict)) (
  machine[conflict[i, 1]] != machine[conflict[i, 2]]
);
constraint forall (i in index_set_1of2(precedence)) (
  start[precedence[i, 1]] + p[precedence[i, 1]] <= start[precedence[i, 2]]
);
constraint forall (j in index_set(eligible)) (machine[j] in eligible[j]);
constraint forall (k in index_set(capacity)) (count(machine, k) <= capacity[k]);
var int: fees = sum (j in index_set_1of2(fee)) (fee[j, machine[j]]);
var int: late_fees = sum (j in index_set(due)) (late_fee[j] * (start[j] + p[j] > due[j]));

solve minimize cost + fees + late_fees;

output [
  "machine \(k):" ++
  concat([" \(j)@\(start[j])" | j in arg_sort(fix(start)) where fix(machine[j]) = k]) ++ "\n"
| k in Machine] ++ ["cost = \(cost)\n", "fees = \(fees)\n", "late fees = \(late_fees)\n"];
