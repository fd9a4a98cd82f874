"""Runs the interpreter's own Python functions on symbolic integers.

A `Number` computes like an int. Each comparison forks the run, and the function is called again
until every branch that the known facts allow has been taken.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from types import ModuleType
from typing import Any, TypeVar

import z3

from smt_models.solve import OutOfResources, decided

Value = TypeVar("Value")

MOST_FORKS = 400
"""On one path. More means a loop whose end depends on a symbolic number."""

MOST_CHECKS = 5_000
"""In one search over paths. The widest takes under 1,000."""

FORK_RESOURCES = 2_000_000
"""For deciding one fork, in Z3's units. The hardest takes 65,000."""

FAULTS = (ArithmeticError, AssertionError, LookupError, StopIteration, ValueError)
"""What faulty code raises. A path that ends so counts against the goal."""


class Number:
    """A Z3 integer with Python's arithmetic. It cannot be hashed or used as an index."""

    __slots__ = ("term",)

    def __init__(self, term: z3.ArithRef) -> None:
        self.term = term

    def __repr__(self) -> str:
        return f"Number({self.term})"

    def __add__(self, other: "Operand") -> "Number":
        return Number(self.term + term_of(other))

    def __sub__(self, other: "Operand") -> "Number":
        return Number(self.term - term_of(other))

    def __rsub__(self, other: "Operand") -> "Number":
        return Number(term_of(other) - self.term)

    def __mul__(self, other: "Operand") -> "Number":
        return Number(self.term * term_of(other))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Number":
        return Number(-self.term)

    def __floordiv__(self, other: "Operand") -> "Number":
        return Number(self.term / _divisor(other))

    def __rfloordiv__(self, other: "Operand") -> "Number":
        return Number(term_of(other) / _divisor(self))

    def __mod__(self, other: "Operand") -> "Number":
        if isinstance(other, int) and other == 2 and z3.is_mul(self.term):
            # A product is odd if all its factors are. Said so, it stays linear.
            odd = z3.And([factor % 2 == 1 for factor in self.term.children()])
            return Number(z3.If(odd, 1, 0))
        return Number(self.term % _divisor(other))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, int | Number) and decide(self.term == term_of(other))

    def __lt__(self, other: "Operand") -> bool:
        return decide(self.term < term_of(other))

    def __le__(self, other: "Operand") -> bool:
        return decide(self.term <= term_of(other))

    def __gt__(self, other: "Operand") -> bool:
        return not self <= other

    def __ge__(self, other: "Operand") -> bool:
        return not self < other

    def __bool__(self) -> bool:
        return not decide(self.term == 0)


Operand = Number | int


def number(term: z3.ArithRef) -> Any:
    """A `Number`, typed so that it can be passed where the interpreter expects an int."""
    return Number(term)


def term_of(value: object) -> z3.ArithRef:
    if isinstance(value, Number):
        return value.term
    if isinstance(value, int):
        return z3.IntVal(int(value))
    if isinstance(value, z3.ArithRef):
        return value
    raise ValueError(f"expected a number, not {value!r}")


def _divisor(value: Operand) -> z3.ArithRef:
    """Python and SMT-LIB round alike only if the divisor is positive."""
    if value <= 0:
        raise ZeroDivisionError("the divisor is not positive")
    return term_of(value)


class _Search:
    """Depth-first search over the forks of one function."""

    def __init__(self, facts: Sequence[z3.BoolRef]) -> None:
        self.facts, self.facts_told = facts, 0
        self.solver, self.checks = z3.SimpleSolver(), 0
        self.untried: list[list[bool]] = [[]]
        self.choices: list[bool] = []
        self.conditions: list[z3.BoolRef] = []
        self.decided: dict[int, tuple[z3.BoolRef, bool]] = {}

    def restart(self) -> None:
        self.choices, self.conditions, self.decided = self.untried.pop(), [], {}

    def decide(self, condition: z3.BoolRef) -> bool:
        if (known := self.decided.get(condition.get_id())) is not None:
            return known[1]
        depth, negation = len(self.conditions), z3.Not(condition)
        if depth >= MOST_FORKS:
            raise OutOfResources(f"more than {MOST_FORKS} forks on one path")
        if depth == len(self.choices):
            possible = self._possible(condition)
            if possible and self._possible(negation):
                self.untried.append([*self.choices, False])
            self.choices.append(possible)
        choice = self.choices[depth]
        self.conditions.append(condition if choice else negation)
        self.decided[condition.get_id()] = (condition, choice)
        return choice

    def _possible(self, condition: z3.BoolRef) -> bool:
        self.solver.add(*self.facts[self.facts_told :])
        self.facts_told = len(self.facts)
        self.checks += 1
        if self.checks > MOST_CHECKS:
            raise OutOfResources(f"more than {MOST_CHECKS:,} forks in one function")
        answer = decided(self.solver, *self.conditions, condition, resources=FORK_RESOURCES)
        return bool(answer != z3.unsat)


_search: ContextVar[_Search] = ContextVar("search")


def decide(condition: z3.BoolRef) -> bool:
    """Fork on a condition. Only for functions that `paths` is running."""
    return _search.get().decide(condition)


def choose(term: z3.ExprRef, values: Iterable[Value]) -> Value:
    """Fork on the value of a term."""
    for value in values:
        if decide(term == value):
            return value
    raise LookupError(f"{term} has none of the expected values")


def require(condition: object) -> None:
    """End the path as a fault unless the condition holds. `python -O` would skip an `assert`."""
    if not condition:
        raise ValueError("the code does not do what the proof expects")


def paths(
    function: Callable[[], Value], facts: Sequence[z3.BoolRef] = ()
) -> list[tuple[z3.BoolRef, Value]]:
    """The condition and the result of each path that returns. `facts` may grow meanwhile."""
    search, found = _Search(facts), []
    token = _search.set(search)
    try:
        while search.untried:
            search.restart()
            try:
                result = function()
            except FAULTS:
                continue
            found.append((all_of(search.conditions), result))
    finally:
        _search.reset(token)
    return found


def always(claim: Callable[[], z3.BoolRef], facts: Sequence[z3.BoolRef] = ()) -> z3.BoolRef:
    """The formula "`claim` returns, and what it returns is true".

    It names the paths that return, so a path that was wrongly pruned makes a proof fail.
    """
    return any_of([z3.And(condition, result) for condition, result in paths(claim, facts)])


def evaluate(
    function: Callable[..., object], *arguments: z3.ArithRef, facts: Sequence[z3.BoolRef] = ()
) -> z3.ArithRef:
    """An integer function as one term, which is unconstrained wherever the function raises."""
    result = z3.FreshInt("undefined")
    for condition, value in paths(lambda: term_of(function(*map(Number, arguments))), facts):
        result = z3.If(condition, value, result)
    return result


def all_of(formulas: Iterable[z3.BoolRef | bool]) -> z3.BoolRef:
    """`And`, but standard SMT-LIB also for fewer than two formulas."""
    return _joined(z3.And, formulas, True)


def any_of(formulas: Iterable[z3.BoolRef | bool]) -> z3.BoolRef:
    return _joined(z3.Or, formulas, False)


def _joined(join: Any, formulas: Iterable[z3.BoolRef | bool], neutral: bool) -> z3.BoolRef:
    parts = [z3.BoolVal(f) if isinstance(f, bool) else f for f in formulas if f is not neutral]
    if len(parts) > 1:
        return join(parts)
    return parts[0] if parts else z3.BoolVal(neutral)


@contextmanager
def shadowed(modules: Iterable[ModuleType], **names: object) -> Iterator[None]:
    """Rebind global names in modules for a while, such as a builtin that wants a real int."""
    spaces = [vars(module) for module in modules]
    before = [{name: space[name] for name in names if name in space} for space in spaces]
    try:
        for space in spaces:
            space.update(names)
        yield
    finally:
        for space, own in zip(spaces, before, strict=True):
            for name in names.keys() - own.keys():
                space.pop(name, None)
            space.update(own)
