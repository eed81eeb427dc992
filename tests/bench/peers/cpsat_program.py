"""Hands a linear program to CP-SAT."""

from ortools.sat.python.cp_model import INT_MAX, INT_MIN, CpModel, IntVar, LinearExpr

from bench.peers.program import Program


def post(model: CpModel, program: Program) -> tuple[list[IntVar], LinearExpr]:
    """Returns the variables and the objective. Presolve turns the logical rows into clauses."""
    variables = [model.new_int_var(0, upper, "") for upper in program.upper]
    for terms, sense, right in program.rows:
        left = LinearExpr.weighted_sum([variables[i] for i in terms], list(terms.values()))
        low, high = INT_MIN if sense == "<=" else right, INT_MAX if sense == ">=" else right
        model.add_linear_constraint(left, low, high)
    return variables, LinearExpr.weighted_sum(variables, program.cost)
