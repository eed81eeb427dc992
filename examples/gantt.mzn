% Orders on two presses, each from the time that its artwork arrives.
% The MiniZinc IDE draws every solution as a Gantt chart; a terminal may show the chart's data.
include "ide/vis.mzn";
include "pm_wct.mzn";

array[int] of string: name;
set of int: Order = index_set(name);
array[Order] of int: p; % printing times
array[Order] of int: w; % weights
array[Order] of int: release;

array[Order] of var 1..2: press;
array[Order] of var 0..max(release) + sum(p): start;
var int: cost;
constraint pm_wct(p, w, press, start, cost);
constraint forall (j in Order) (start[j] >= release[j]);

solve minimize cost;

% vis_gantt is a constraint in MiniZinc 2.6, and an output function from 2.8. Both accept this.
any: chart = vis_gantt(start, p, name);

output [
  "\(start[j]) to \(start[j] + p[j]), press \(press[j]): " ++ name[j] ++ "\n"
| j in arg_sort(fix(start))] ++ ["cost = \(cost)\n"];
