% Machines are down at known times. Each such window is passed to pm_wct as a fixed job of weight 0,
% so that the bound knows of it. Prints each machine's jobs as job@start.
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
set of int: Machine = 1..m;
array[int] of Machine: down_machine;
set of int: Window = index_set(down_machine); % those of one machine do not overlap
array[Window] of int: down_start;
array[Window] of int: down_length;
int: horizon = max([0] ++ [down_start[d] + down_length[d] | d in Window]) + sum(p);

array[Job] of var Machine: machine;
array[Job] of var 0..horizon: start;
var int: cost;
constraint pm_wct(p ++ down_length, w ++ [0 | d in Window], machine ++ down_machine,
                  start ++ down_start, cost);

solve minimize cost;

output [
  "machine \(k):" ++
  concat([" \(j)@\(start[j])" | j in arg_sort(fix(start)) where fix(machine[j]) = k]) ++
  concat([", down \(down_start[d]) to \(down_start[d] + down_length[d])"
         | d in Window where down_machine[d] = k]) ++ "\n"
| k in Machine] ++ ["cost = \(cost)\n"];
