"""A theorem's formal statement in print, made from the very terms that are proved."""

from reference.variants import REPAIRED
from smt_models.trusted import run, theorems
from smt_models.trusted.run import memory, r, s, t
from smt_models.wording import spelled

KEY = (
    "for all robots r, q and integers t, s; x, y, memory, live and halted are as after round t;"
    " acts and faults are of round t + 1; port_in(s) and its like are the rule's answer to r"
    " if that state is met in round s"
)


def formally(algorithm: str, statements: tuple[str, ...]) -> list[str]:
    names = {
        run.LONG: "l",
        run.SHORT: "min(w, h)",
        run.WIDTH: "w",
        run.HEIGHT: "h",
        run.NODES: "n",
        run.LOG: "L",
        theorems.held_bits(algorithm, memory(r, t + 1)): "bits(r, t + 1)",
    }
    for number in (s, t + 1):
        answer = run.decision(algorithm, REPAIRED, number)
        for field in ("memory", "port", "halts", "until", "faults"):
            names[getattr(answer, field)] = f"{field}_in({spelled(number)})"
    stated = theorems.statements(algorithm)
    return [f"{name}: {spelled(stated[name], names)}" for name in statements]
