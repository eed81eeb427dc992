"""Models for OR-Tools CP-SAT: Boolean, optional intervals, a cumulative alone, and arc flow."""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar, LinearExpr

from bench.instance import EMBEDDED_FAMILIES, RULE_FAMILIES, SHOP_FAMILIES, Answer, Instance
from bench.peers import cpsat_program, rows
from bench.peers.answer import schedule_answer
from bench.peers.heuristic import starting_schedule
from bench.peers.program import Program, most_arcs
from bench.peers.rule_flow import RuleFlow
from bench.peers.shop import flow as shop_flow
from bench.peers.shop.families import plan_answer, schedule_of, shop_of
from bench.peers.shop.heuristic import starting_plan
from bench.peers.shop.intervals import ShopIntervals
from bench.peers.windows import latest_starts

Schedule = Callable[[cp_model.CpSolver], dict[str, list[int]]]
SCALE = 1000
# The squares pay off in proofs, which larger instances are far from.
MOST_JOBS_WITH_DEVIATIONS = 100


class Formulation:
    """The variables that the models share: `on[j][k]` holds when machine k runs job j."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.model = CpModel()
        self.on: list[list[IntVar]] = []
        self.prep_start: list[IntVar] = []
        self.start = [
            self.model.new_int_var(release, latest, "")
            for release, latest in zip(instance.release, _latest_starts(instance), strict=True)
        ]
        ends = [start + p for start, p in zip(self.start, instance.p, strict=True)]
        self.cost = LinearExpr.weighted_sum(ends, instance.w)
        self.model.add(self.cost >= instance.eastman_bound(instance.m))
        self.model.minimize(self.cost)

    def assign_machines(self) -> None:
        instance, model = self.instance, self.model
        self.on = [[model.new_bool_var("") for _ in range(instance.m)] for _ in self.start]
        for row in self.on:
            model.add_exactly_one(row)
        if instance.has_interchangeable_machines:
            for rank, j in enumerate(instance.smith_order()[: instance.m]):
                model.add_bool_or(self.on[j][: rank + 1])
        self._restrict_machines()

    def assign_under_rule(self) -> None:
        program, on = rows.assignment(self.instance)
        variables, charges = cpsat_program.post(self.model, program)
        self.on = [[variables[i] for i in row] for row in on]
        self.model.minimize(self.cost + charges)

    def _restrict_machines(self) -> None:
        data, model, on = self.instance.data, self.model, self.on
        for j, eligible in enumerate(data.get("eligible", [])):
            model.add_bool_or(on[j][k - 1] for k in eligible["set"])
        for a, b in data.get("conflict", []):
            for pair in zip(on[a - 1], on[b - 1], strict=True):
                model.add_at_most_one(pair)
        for k, capacity in enumerate(data.get("capacity", [])):
            model.add(sum(row[k] for row in on) <= capacity)
        for j, k in enumerate(data.get("pinned", [])):
            if k > 0:
                model.add(on[j][k - 1] == 1)
        if "cap" in data:
            for column in zip(*on, strict=True):
                model.add(LinearExpr.weighted_sum(column, self.instance.p) <= data["cap"])

    def chain_loads(self) -> list[list[IntVar]]:
        """In Smith's order a job starts at its machine's load. Returns the loads after each job."""
        p, model = self.instance.p, self.model
        loads = [model.new_constant(0)] * self.instance.m
        chain = []
        total = 0
        for j in self.instance.smith_order():
            total += p[j]
            after = [model.new_int_var(0, total, "") for _ in loads]
            for on, load, new_load in zip(self.on[j], loads, after, strict=True):
                model.add(self.start[j] == load).only_enforce_if(on)
                model.add(new_load == load + p[j] * on)
            loads = after
            chain.append(loads)
        return chain

    def bound_by_deviations(self, chain: list[list[IntVar]]) -> None:
        """The deviation identity as a redundant bound, rounded so that it stays valid."""
        instance, model = self.instance, self.model
        order, p, w = instance.smith_order(), instance.p, instance.w
        terms: list[LinearExpr | int] = []
        total = 0
        for (a, b), loads in zip(pairwise(order), chain, strict=False):
            total += p[a]
            mean, rest = divmod(total, instance.m)
            step = int(SCALE * (Fraction(w[a], p[a]) - Fraction(w[b], p[b])))
            for load in loads if step > 0 else []:
                square = model.new_int_var(0, total**2, "")
                model.add_multiplication_equality(square, [load - mean, load - mean])
                terms.append(step * square)
            terms.append(-step * rest**2 // instance.m)
        model.add(2 * SCALE * (self.cost - instance.eastman_bound(instance.m) + 1) >= sum(terms))

    def forbid_overlap(self) -> None:
        data, model = self.instance.data, self.model
        for k in range(self.instance.m):
            busy = [
                model.new_optional_fixed_size_interval_var(start, p, row[k], "")
                for start, p, row in zip(self.start, self.instance.p, self.on, strict=True)
            ]
            down = [i for i, owner in enumerate(data.get("down_machine", [])) if owner == k + 1]
            model.add_no_overlap(busy + [self._downtime(i) for i in down])

    def _downtime(self, window: int) -> IntervalVar:
        data = self.instance.data
        begin, length = data["down_start"][window], data["down_length"][window]
        return self.model.new_fixed_size_interval_var(begin, length, "")

    def share_resources(self) -> None:
        """At most m jobs run at once; then the rules of the start-time families."""
        instance, data, model = self.instance, self.instance.data, self.model
        down = [self._downtime(i) for i in range(len(data.get("down_machine", [])))]
        self._limit(self._intervals(self.start, instance.p) + down, instance.m)
        for a, b in data.get("precedence", []):
            model.add(self.start[a - 1] + instance.p[a - 1] <= self.start[b - 1])
        if "setup" in data:
            self._limit(self._intervals(self.start, data["setup"]), data["operators"])
        if "prep" in data:
            for j, prep in enumerate(data["prep"]):
                self.prep_start.append(model.new_int_var(0, _latest_start(instance, j), ""))
                model.add(self.prep_start[j] + prep <= self.start[j])
            self._limit(self._intervals(self.prep_start, data["prep"]), data["prep_machines"])

    def _intervals(self, starts: list[IntVar], lengths: list[int]) -> list[IntervalVar]:
        pairs = zip(starts, lengths, strict=True)
        return [self.model.new_fixed_size_interval_var(s, length, "") for s, length in pairs]

    def _limit(self, intervals: list[IntervalVar], capacity: int) -> None:
        self.model.add_cumulative(intervals, [1] * len(intervals), capacity)

    def hint(self) -> None:
        """Offers a starting schedule, with machines renamed in order of first use."""
        machine, start = starting_schedule(self.instance)
        used = list(dict.fromkeys(machine[j] for j in self.instance.smith_order()))
        for variable, value in zip(self.start, start, strict=True):
            self.model.add_hint(variable, value)
        for j, row in enumerate(self.on):
            for k, on in enumerate(row):
                self.model.add_hint(on, k == used.index(machine[j]))

    def schedule(self, solver: cp_model.CpSolver) -> dict[str, list[int]]:
        values = {
            "start": [solver.value(start) for start in self.start],
            "prep_start": [solver.value(start) for start in self.prep_start],
            "machine": [[solver.value(on) for on in row].index(1) + 1 for row in self.on],
        }
        return {name: value for name, value in values.items() if value}


def _latest_starts(instance: Instance) -> list[int]:
    if instance.family in RULE_FAMILIES:
        return [max(0, *own) for own in latest_starts(instance, instance.smith_order())]
    return [_latest_start(instance, j) for j in range(instance.n)]


def _latest_start(instance: Instance, j: int) -> int:
    data, p = instance.data, instance.p
    if "deadline" in data:
        return int(data["deadline"][j] - p[j])
    if "cap" in data:
        return int(data["cap"] - p[j])
    if instance.family in ("plain", "release"):
        return max(instance.release) + (sum(p) - p[j]) // instance.m
    delays = [*data.get("prep", []), *data.get("down_start", []), *data.get("down_length", [])]
    return sum(p + delays) - p[j]


def _formulate(peer: str, instance: Instance) -> Formulation:
    if instance.family in SHOP_FAMILIES and instance.family not in EMBEDDED_FAMILIES:
        raise SystemExit(f"{peer} has no model for {instance.family}; try cpsat-shop")
    formulation = Formulation(instance)
    if instance.family in RULE_FAMILIES:
        formulation.assign_under_rule()
    elif peer != "cpsat-cumulative" or not instance.has_interchangeable_machines:
        formulation.assign_machines()
    if peer == "cpsat-boolean":
        chain = formulation.chain_loads()
        if instance.n <= MOST_JOBS_WITH_DEVIATIONS:
            formulation.bound_by_deviations(chain)
    else:
        if formulation.on:
            formulation.forbid_overlap()
        formulation.share_resources()
    if instance.family in ("plain", "release"):
        formulation.hint()
    return formulation


def _program_model(program: Program, first: list[int]) -> tuple[CpModel, list[IntVar]]:
    """Starts from the values `first`, unless that is empty."""
    model = CpModel()
    variables, objective = cpsat_program.post(model, program)
    model.minimize(objective)
    for variable, value in zip(variables, first, strict=False):
        model.add_hint(variable, value)
    return model, variables


def _flow_model(instance: Instance) -> tuple[CpModel, Schedule]:
    if instance.family not in RULE_FAMILIES:
        raise SystemExit("cpsat-flow is only for the rule families and the shops")
    flow = RuleFlow(instance)
    model, variables = _program_model(flow.program, [])
    return model, lambda solver: {"machine": flow.machines(list(map(solver.value, variables)))}


def _solve_shop(peer: str, instance: Instance, limit: float, threads: int) -> Answer:
    shop = shop_of(instance)
    first = starting_plan(shop)
    if peer == "cpsat-shop":
        intervals = ShopIntervals(shop, first)
        model, variables, plan = intervals.model, intervals.decisions, intervals.plan
    elif flow := shop_flow.build(shop, first, most_arcs(limit)):
        model, variables = _program_model(flow.program, flow.first)
        plan = flow.plan
    else:
        return plan_answer(instance, first, None, limit, "model too large")

    def schedule(solver: cp_model.CpSolver) -> dict[str, list[int]]:
        return schedule_of(instance, plan(list(map(solver.value, variables))))

    answer = _search(peer, instance, model, schedule, limit, threads)
    if answer.status == "unknown":
        return plan_answer(instance, first, None, answer.seconds)
    return answer


def solve(peer: str, instance: Instance, limit: float, threads: int) -> Answer:
    """The time excludes the starting solution and building the model."""
    if peer == "cpsat-shop" or (peer == "cpsat-flow" and instance.family in SHOP_FAMILIES):
        return _solve_shop(peer, instance, limit, threads)
    if peer == "cpsat-flow":
        model, schedule = _flow_model(instance)
    else:
        formulation = _formulate(peer, instance)
        model, schedule = formulation.model, formulation.schedule
    return _search(peer, instance, model, schedule, limit, threads)


def _search(
    peer: str, instance: Instance, model: CpModel, schedule: Schedule, limit: float, threads: int
) -> Answer:
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.num_workers = threads
    if peer != "cpsat-boolean":
        # The fullest relaxation has the cuts for completion times, and every row of a flow.
        solver.parameters.linearization_level = 2
        solver.parameters.subsolvers.append("max_lp")
    status = solver.solve(model)
    if status == cp_model.INFEASIBLE:
        return Answer("infeasible", solver.wall_time)
    if status == cp_model.MODEL_INVALID:
        return Answer("error", solver.wall_time, note=model.validate())
    if status == cp_model.UNKNOWN:
        return Answer("unknown", solver.wall_time)
    bound = round(solver.best_objective_bound)
    if instance.family in RULE_FAMILIES:
        machine = schedule(solver)["machine"]
        return schedule_answer(instance, {"machine": machine}, bound, solver.wall_time)
    if instance.family in SHOP_FAMILIES:
        return schedule_answer(instance, schedule(solver), bound, solver.wall_time)
    return Answer(
        "optimal" if status == cp_model.OPTIMAL else "feasible",
        solver.wall_time,
        round(solver.objective_value),
        bound,
        schedule(solver),
    )
