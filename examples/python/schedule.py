"""Solves an instance from Python with minizinc-python. Needs pm-wct among `minizinc --solvers`."""

from minizinc import Instance, Model, Solver

model = Model()
model.add_string("""
include "pm_wct.mzn";
int: m;
array[int] of int: p;
array[int] of int: w;
array[index_set(p)] of var 1..m: machine;
constraint machine[1] = machine[2];
solve minimize pm_wct(p, w, machine);
""")

instance = Instance(Solver.lookup("pm-wct"), model)
instance["m"] = 3
instance["p"] = [4, 7, 2, 9, 5, 3, 8, 6]
instance["w"] = [5, 8, 1, 9, 2, 6, 3, 7]
result = instance.solve()
print(f"{result.status}: cost {result.objective}, machines {result['machine']}")
