% Each job needs a tool, and a machine holds only a few different tools.
include "pm_wct.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
set of int: Machine = 1..m;
array[Job] of int: tool;
int: slots; % the tools that a machine holds
set of int: Tool = array2set(tool);

array[Job] of var Machine: machine;
var int: cost;
constraint pm_wct(p, w, machine, cost);
constraint forall (k in Machine) (
  count (t in Tool) (exists (j in Job where tool[j] = t) (machine[j] = k)) <= slots
);

solve minimize cost;

output ["machine = \(machine)\n", "cost = \(cost)\n"];
