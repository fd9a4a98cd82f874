"""A group of m robots weighs 1 + ceil(log2 m). Halving lowers that, and merging adds nothing."""

from smt_models.tactics.arithmetic import LOG_DOUBLES, LOG_RANGE, logs
from smt_models.tactics.instances import Definition, at
from smt_models.tactics.script import Lemma, by, shows
from smt_models.trusted.counting import bit_length
from smt_models.trusted.run import LOG, NODES, a, b
from smt_models.trusted.terms import choice, every, implies

weight = Definition("weight", (a,), choice(a > 0, 1 + bit_length(a - 1), 0))
with Lemma("an empty group weighs nothing, a robot one, a crowd more") as SCALE:
    shows(choice(a <= 0, weight(a) == 0, weight(a) >= choice(a == 1, 1, 2)))
    shows(implies(a <= NODES, weight(a) <= LOG + 1))
    by(weight, logs(a - 1, NODES - 1))

with Lemma("a part of a group is no heavier, and half of a crowd is lighter") as LIGHTER:
    shows(implies(a <= b, weight(a) <= weight(b)))
    shows(implies(every(b >= 2, 2 * a <= b + 1), weight(a) < weight(b)))
    by(weight, at(weight, a=b), logs(a - 1, b - 1))

with Lemma("merging adds no weight") as MERGES:
    shows(implies(every(a >= 0, b >= 0), weight(a + b) <= weight(a) + weight(b)))
    by([at(weight, a=n), LOG_RANGE(n - 1), LOG_DOUBLES(a + b - 1, n - 1)] for n in (a, b, a + b))
