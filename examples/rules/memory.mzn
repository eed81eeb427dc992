% The jobs of a machine must fit into its memory together.
include "pm_wct.mzn";
include "bin_packing_capa.mzn";

int: m;               % machines
array[int] of int: p; % processing times
array[int] of int: w; % weights
set of int: Job = index_set(p);
set of int: Machine = 1..m;
array[Job] of int: size;
array[Machine] of int: room;

array[Job] of var Machine: machine;
var int: cost;
constraint pm_wct(p, w, machine, cost);
constraint bin_packing_capa(room, machine, size);

solve minimize cost;

output ["machine = \(machine)\n", "cost = \(cost)\n"];
