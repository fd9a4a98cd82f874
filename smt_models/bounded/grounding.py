"""Terms as circuits, once every integer in them has only a few possible values."""

from collections.abc import Callable, Mapping
from functools import partial

from smt_models.bounded.circuit import NO, YES, Bit, Circuit, Number, Value, exactly
from smt_models.evaluation import DEFINITIONS, Model, calculated, equations
from smt_models.trusted.counting import FAMILY_OF, Family, bit_length, has_bit
from smt_models.trusted.terms import BOOL, Symbol, Term
from smt_models.trusted.values import CONSTRUCTOR_OF

Frame = dict[object, Value]
"""The values of some variables, and of all that has been worked out from them."""


def constant(value: int) -> Value:
    return (YES if value else NO) if isinstance(value, bool) else exactly(value)


class Grounding:
    """`given` interprets symbols at plain integers."""

    def __init__(self, circuit: Circuit, given: Mapping[Symbol, Callable[..., Value]]) -> None:
        self.circuit, plain = circuit, Model({})
        self._given = {
            **{f: lambda *at, f=f: constant(plain.apply(f, *at)) for f in (bit_length, has_bit)},
            **given,
        }
        self._equations = equations(DEFINITIONS)
        self._closed: Frame = {}
        self._applied: Frame = {}

    def bit(self, frame: Frame, formula: Term) -> Bit:
        return self.value(frame, formula) or NO

    def value(self, frame: Frame, term: Term) -> Value:
        if term.literal is not None:
            return constant(term.literal)
        table = frame if term.variables else self._closed
        if term not in table:
            work = self._built_in if term.symbol.built_in else self._call
            table[term] = work(frame, term)
        return table[term]

    def apply(self, symbol: Symbol, *numbers: int) -> Value:
        key = (symbol, *numbers)
        if key not in self._applied:
            if symbol in self._given:
                self._applied[key] = self._given[symbol](*numbers)
            else:
                self._applied[key] = self._unfolded(symbol, *map(exactly, numbers))
        return self._applied[key]

    def _unfolded(self, symbol: Symbol, *arguments: Value) -> Value:
        parameters, body = self._equations.get(symbol, (symbol.parameters, symbol.body))
        if body is None:
            raise LookupError(f"{symbol.name} has no meaning in a bounded run")
        return self.value(dict(zip(parameters, arguments, strict=True)), body)

    def _built_in(self, frame: Frame, term: Term) -> Value:
        circuit, symbol, name = self.circuit, term.symbol, term.symbol.name
        bits = map(partial(self.bit, frame), term.arguments)
        if name in ("and", "or"):
            return circuit.every(bits) if name == "and" else circuit.some(bits)
        if name == "not":
            return -next(bits)
        if name == "ite":
            test = next(bits)
            branches = zip((test, -test), term.arguments[1:], strict=True)
            return circuit.select((b, self.value(frame, part)) for b, part in branches if b != NO)
        parts = [self.value(frame, part) for part in term.arguments]
        if maker := CONSTRUCTOR_OF.get(symbol):
            if symbol is maker.make:
                return {maker: (YES, tuple(parts))}
            made, fields = (parts[0] or {}).get(maker, (NO, ()))
            if symbol is maker.made:
                return made
            return dict(zip(maker.fields.values(), fields, strict=False)).get(symbol)
        if name == "=":
            return circuit.equal(*parts)
        return circuit.lifted(lambda *numbers: constant(calculated(name, *numbers)), parts)

    def _call(self, frame: Frame, term: Term) -> Value:
        symbol, arguments = term.symbol, term.arguments
        if symbol in FAMILY_OF:
            return self._of_family(frame, FAMILY_OF[symbol], term)
        family = FAMILY_OF.get(arguments[-1].symbol) if arguments else None
        if family and symbol is family.at and arguments[-1].symbol is not family.below:
            first = arguments[-1]
            if first is family.first(*arguments[:-1], first.arguments[-1]):
                # This is `anyone`. An empty set has no first member to look at.
                return self.circuit.some(self._members(frame, family, first).values())
        parts = [self.value(frame, part) for part in arguments]
        if all(sort.name == "Int" for sort in symbol.domain):
            return self.circuit.lifted(partial(self.apply, symbol), parts)
        return self._unfolded(symbol, *parts)

    def _members(self, frame: Frame, family: Family, term: Term) -> dict[int, Value]:
        """The value of each number below the bound: for a set, whether it is a member."""
        if (key := (family, *term.arguments)) not in frame:
            *given, bound = (self.value(frame, part) for part in term.arguments)
            nothing = constant(False if family.at.sort is BOOL else 0)
            frame[key] = found = {}
            for member in range(max(bound or [0])):
                within = self.circuit.lifted(lambda n, m=member: constant(m < n), [bound])
                value = self._unfolded(family.at, *given, exactly(member)) or nothing
                found[member] = self.circuit.select([(within, value), (-within, nothing)])
        members: dict[int, Value] = frame[key]
        return members

    def _of_family(self, frame: Frame, family: Family, term: Term) -> Value:
        circuit, members = self.circuit, self._members(frame, family, term)
        if family.at.sort is BOOL and term.symbol is family.first:
            given = [self.value(frame, part) for part in term.arguments[:-1]]
            return self._first(family, given, {m: bit for m, bit in members.items() if bit != NO})
        total = exactly(0)
        for member, added in members.items():
            if family.at.sort is BOOL:
                weight = 1 if term.symbol is family.below else 1 << member
                added = circuit.select([(added, exactly(weight)), (-added, exactly(0))])
            total = circuit.lifted(lambda a, b: exactly(a + b), [total, added])
        return total

    def _first(self, family: Family, given: list[Value], members: Number) -> Value:
        circuit = self.circuit
        keys = {m: [self._unfolded(k, *given, exactly(m)) for k in family.keys] for m in members}

        def precedes(one: int, other: int) -> Bit:
            if one > other:
                return -precedes(other, one)
            sooner = YES
            for pair in reversed(list(zip(keys[one], keys[other], strict=True))):
                less = circuit.lifted(lambda a, b: constant(a < b), pair) or NO
                sooner = circuit.some([less, circuit.every([circuit.equal(*pair), sooner])])
            return sooner

        def wins(member: int) -> Bit:
            rivals = (other for other in members if other != member)
            beaten = (-circuit.every([members[o], precedes(o, member)]) for o in rivals)
            return circuit.every([members[member], *beaten])

        return circuit.number({member: wins(member) for member in members})
