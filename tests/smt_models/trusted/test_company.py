"""The questions of `Here` mean what the translator takes them to mean, in any company."""

from hypothesis import given, settings
from hypothesis import strategies as st

from reference.engine import regroup
from reference.model import Party, RobotId, View
from reference.rule import Here
from smt_models.evaluation import Model, encoded
from smt_models.trusted import run
from smt_models.trusted.counting import ID_LIMIT
from smt_models.trusted.run import r, t
from smt_models.trusted.values import VALUE
from tests.smt_models.trusted.programs import Translated, loaded, written
from tests.smt_models.trusted.shapes import Badge, Point

HELPERS = """
def is_point(robot):
    return isinstance(robot.memory, Point)

def place(robot):
    assert isinstance(robot.memory, Point)
    return robot.memory.x, robot.memory.y
"""
QUESTIONS = [
    *("here.round + here.degree", "here.forward", "me.back", "me.entry", "me.halted"),
    *("here.anyone(is_settled)", "here.count(is_point)", "here.count(alike(me))"),
    *("here.least_id(is_point)", "here.first(is_point).entry", "here.one_of(is_point).memory"),
    *("here.first(is_point, key=place).entry", "here.first(lambda _: True, place).memory"),
    *("here.rank(is_point)", "here.among_lowest(here.round - 2, is_point)"),
    "isinstance(me.memory, Badge) and here.has(me.memory.owner, is_settled)",
    "here.dealt_to(range(1, here.round), lambda n: 3 - n * n % 5, is_point)",
    "here.count(lambda robot: here.rank(alike(robot)) > 0)",
    "here.anyone(lambda robot: robot.back > 1)",
    "share_at(here.round - 2, range(1, 4), lambda n: here.count(lambda robot: robot.entry == n))",
    "bits_where(4, lambda bit: here.anyone(lambda robot: robot.entry == bit))",
]

small, ids = st.integers(0, 1), st.integers(1, 9).map(RobotId)
points = st.builds(Point, small, small)
memories = st.one_of(points, points, st.none(), st.builds(Badge, ids, points))
states = st.tuples(memories, st.sampled_from([None, 1, 2]), st.booleans())
ways = st.sampled_from(["here", "here", "here", "elsewhere", "crashed"])


@settings(max_examples=100)
@given(robots=st.dictionaries(ids, st.tuples(states, ways), min_size=1), time=st.integers(0, 5))
def agree(programs, answered, robots, time):
    asker = next(iter(robots))
    way = {robot: way for robot, (_, way) in robots.items()} | {asker: "here"}
    alone = {robot: Party((robot,), *state) for robot, (state, _) in robots.items()}
    parties = regroup([party for robot, party in alone.items() if way[robot] == "here"])
    tie_breaks = {robot: -party.ids[0] for party in parties for robot in party.ids}
    meanings = {
        ID_LIMIT.symbol: lambda: 10,
        run.WIDTH.symbol: lambda: 3,
        run.HEIGHT.symbol: lambda: 3,
        run.placed: robots.__contains__,
        run.crashes: lambda robot: way[robot] == "crashed",
        run.crash_round: lambda robot: time + 1,
        run.y: lambda robot, _: int(way[robot] == "elsewhere"),
        run.memory: lambda robot, _: encoded(alone.get(robot, Party(())).memory, VALUE),
        run.entry: lambda robot, _: alone.get(robot, Party(())).entry or 0,
        run.halted: lambda robot, _: alone.get(robot, Party(())).halted,
        run.tie_break: lambda robot, _: tie_breaks[robot],
    }
    value_of = Model(meanings).at({r: asker, t: time})
    for body, program in programs.items():
        here = Here(View(time + 1, 2, parties), asker)
        faulty, _ = program.compare((alone[asker], here), value_of)
        answered.update([] if faulty else [body])


def test_each_question(tmp_path):
    def arguments(reader):
        return run.shown(r, t), run.here_of(reader, r, t, t + 1)

    modules = {
        body: loaded(tmp_path, HELPERS + written(body, ["me", "here"])) for body in QUESTIONS
    }
    answered = set()
    agree({body: Translated(module.f, arguments) for body, module in modules.items()}, answered)
    assert answered == set(QUESTIONS)
