"""Writes cases as FlatZinc, and lists their solutions with fzn-pm-wct's solver."""

import functools
import os
import re
import subprocess

from tools import BUILD, OPTIMAL, UNSATISFIABLE

from .draw import STEP, Cell, Variable

# Scales the number of cases: down for the sanitizers, up for a long hunt.
EFFORT = float(os.environ.get("PM_WCT_ORACLE_EFFORT", "1"))
LEVELS = ["", " :: domain", " :: bounds", " :: val"]
VARIABLE_CHOICES = ["input_order", "first_fail", "anti_first_fail"]
VALUE_CHOICES = {
    "int": ["indomain_min", "indomain_max", "indomain_median", "indomain_split", "indomain"],
    "bool": ["indomain_min", "indomain_max"],
    "set": ["indomain_min", "indomain_max", "outdomain_min", "outdomain_max"],
}


def seeds(usual_count):
    return range(max(5, round(usual_count * EFFORT)))


def text(term):
    """An argument, as both FlatZinc and MiniZinc write it."""
    if isinstance(term, Variable):
        return term.name + ("_float" if term.kind in ("float", "cell") else "")
    if isinstance(term, list):
        return f"[{', '.join(map(text, term))}]"
    if isinstance(term, frozenset):
        return f"{{{', '.join(map(str, sorted(term)))}}}"
    return str(term).lower()


def basic_type(variable):
    """Floats are listed through the integers that count them."""
    return variable.kind if variable.kind in ("bool", "set") else "int"


def declaration(variable):
    domain = text(frozenset(variable.domain))
    declared = {"bool": "bool", "set": f"set of {domain}", "int": domain}[basic_type(variable)]
    return f"var {declared}: {variable.name}"


def float_range(variable):
    low, high = min(variable.domain), max(variable.domain)
    if variable.kind == "float":
        return f"{low * STEP}..{high * STEP}"
    return f"{low * Cell.WIDTH + Cell.SHIFT}..{(high + 1) * Cell.WIDTH + Cell.SHIFT}"


def companions(variable):
    """The FlatZinc declarations and constraints that tie a variable to those that it stands for."""
    name, hidden = variable.name, ":: var_is_introduced"
    if variable.kind == "flag":
        return [f"var bool: {name}_bool {hidden};"], [f"bool2int({name}_bool, {name})"]
    if variable.kind == "bool" and len(variable.domain) == 1:
        return [], [f"bool_eq({name}, {text(variable.value)})"]
    if variable.kind not in ("float", "cell"):
        return [], []
    declarations = [
        f"var -1e6..1e6: {name}_count {hidden};",
        f"var {float_range(variable)}: {name}_float {hidden};",
    ]
    pair = f"[{name}_float, {name}_count]"
    ties = [f"float_lin_eq([1.0, -{STEP}], {pair}, 0.0)"]
    if variable.kind == "cell":
        ties = [
            f"float_lin_le([-1.0, {Cell.WIDTH}], {pair}, {-Cell.SHIFT})",
            f"float_lin_le([1.0, -{Cell.WIDTH}], {pair}, {Cell.SHIFT + Cell.WIDTH})",
        ]
    return declarations, [f"int2float({name}, {name}_count)", *ties]


def solve_item(draw, terms):
    """Searches in a random order. `terms` has pairs of a variable and its name in the FlatZinc."""
    groups = {}
    for variable, name in draw.sample(terms, len(terms)):
        groups.setdefault(basic_type(variable), []).append(name)
    searches = [
        f"{kind}_search([{', '.join(names)}], {draw.choice(VARIABLE_CHOICES)}, "
        f"{draw.choice(VALUE_CHOICES[kind])}, complete)"
        for kind, names in groups.items()
    ]
    return f"solve :: seq_search([{', '.join(searches)}]) satisfy;" if terms else "solve satisfy;"


def flatzinc_of(name, case, level):
    declarations = [f"{declaration(variable)} :: output_var;" for variable in case.variables]
    constraints = []
    for variable in case.variables:
        more_declarations, ties = companions(variable)
        declarations += more_declarations
        constraints += ties
    constraints.append(f"{name}({', '.join(map(text, case.arguments))}){level}")
    goal = solve_item(case.draw, [(variable, variable.name) for variable in case.variables])
    return "\n".join([*declarations, *(f"constraint {item};" for item in constraints), goal])


@functools.cache
def parse_line(line):
    """Returns the number that ends the variable's name, and its value."""
    number, value = re.fullmatch(r"\D*(\d+) = (?:array1d\(1..1, \[)?(.*?)(?:\]\))?;", line).groups()
    if value in ("true", "false"):
        return int(number), value == "true"
    numbers = [int(word) for word in re.findall(r"-?\d+", value)]
    if ".." in value:
        return int(number), frozenset(range(numbers[0], numbers[1] + 1))
    return int(number), frozenset(numbers) if "{" in value else numbers[0]


class Solver:
    """One process for many models."""

    def __init__(self):
        self.process = None
        self.models = 0

    def close(self):
        process, self.process = self.process, None
        if process:
            process.communicate()
            return process.returncode
        return 0

    def reply(self, flags, flatzinc):
        # Gecode has a table that grows with every search that a process has posted.
        self.models += 1
        if self.models % 500 == 0:
            assert self.close() == 0
        self.process = self.process or subprocess.Popen(
            [BUILD / "tests/minizinc/solve-many"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self.process.stdin.write(f"{flags}\n{flatzinc}\0".encode())
        self.process.stdin.flush()
        reply = b""
        while not reply.endswith(b"\0"):
            more = self.process.stdout.read1()
            assert more, f"the solver ended with status {self.close()} on\n{flatzinc}"
            reply += more
        return reply[:-1].decode()

    def check(self, case, flatzinc, expected, source=""):
        """Faults can hide in copying or in recomputation, so the distance between copies varies."""
        flags = f"-a -c-d {case.draw.choice([1, 8, 100])}"
        *blocks, status = self.reply(flags, flatzinc).split("----------\n")
        context = f"\nfzn-pm-wct {flags}\n{flatzinc}\n{source}"
        assert status.strip() in (OPTIMAL, UNSATISFIABLE), status + context
        found = {
            tuple(value for _, value in sorted(map(parse_line, block.strip().splitlines())))
            for block in blocks
        }
        false, lost = list(found - expected)[:3], list(expected - found)[:3]
        assert not false and not lost, f"false solutions {false}, lost solutions {lost}{context}"
