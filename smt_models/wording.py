"""Terms as a reader would write them."""

from smt_models.trusted.terms import Term
from smt_models.trusted.values import CONSTRUCTOR_OF

_INFIX = {"or": 1, "and": 2, "=": 4, "<": 4, "<=": 4, "+": 5, "-": 5, "*": 6, "div": 6, "mod": 6}
_NEGATED = {"=": "!=", "<": ">=", "<=": ">"}


def spelled(term: Term, names: dict[Term, str] | None = None, within: int = 0) -> str:
    """`names` stand for whole parts. `within` is how tightly the surroundings bind."""

    def inner(part: Term, strength: int = 0) -> str:
        return spelled(part, names, strength)

    def bracketed(text: str, strength: int) -> str:
        return f"({text})" if strength < within else text

    name, parts = term.symbol.name, term.arguments
    if names and term in names:
        return names[term]
    if not parts:
        return name if term.literal is None else str(term.literal)
    if term.applies("not"):
        negated = parts[0]
        if (
            negated.symbol.built_in
            and negated.symbol.name in _NEGATED
            and negated not in (names or ())
        ):
            left, right = (inner(part, 5) for part in negated.arguments)
            return bracketed(f"{left} {_NEGATED[negated.symbol.name]} {right}", 4)
        return bracketed(f"not {inner(negated, 3)}", 3)
    if term.applies("ite"):
        return bracketed(f"{inner(parts[1], 1)} if {inner(parts[0], 1)} else {inner(parts[2])}", 0)
    if term.applies("or") and len(parts) == 2 and parts[0].applies("not"):
        return bracketed(f"{inner(~parts[0], 1)} => {inner(parts[1])}", 0)
    if name == "times" or (term.symbol.built_in and name in _INFIX):
        sign = "*" if name == "times" else name
        strength = _INFIX[sign]
        words = [
            inner(parts[0], strength + (strength == 4)),
            *(inner(p, strength + (strength > 2)) for p in parts[1:]),
        ]
        return bracketed(f" {sign} ".join(words), strength)
    if constructor := CONSTRUCTOR_OF.get(term.symbol):
        kind = constructor.make.name.removeprefix("As").removesuffix("Record")
        if term.symbol is constructor.made:
            return bracketed(f"{inner(parts[0], 5)} is {kind}", 4)
        if constructor.make.name.startswith("As"):
            return inner(parts[0], within)
        if term.symbol is not constructor.make:
            return f"{inner(parts[0], 7)}.{name.rpartition('.')[2]}"
    return f"{name}({', '.join(map(inner, parts))})"
