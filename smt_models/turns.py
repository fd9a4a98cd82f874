"""The turns of a real run, for links that compare a model with the interpreter."""

from collections.abc import Iterable, Iterator

from attrs import evolve

from invariants.bounds import bounds_of
from reference.driver import Driver
from reference.engine import Turn
from reference.model import Order, RobotId
from reference.scenario import Scenario, built_in_algorithm


def turns_of(scenario: Scenario) -> Iterator[Turn]:
    """Up to the stated bound on rounds, so that a broken algorithm cannot keep it going."""
    driver, last = Driver(scenario, built_in_algorithm(scenario)), bounds_of(scenario).rounds
    while not driver.finished and (number := driver.next_round()) <= last:
        played = driver.decide(number)
        yield from played.turns
        driver.commit(played)


def by_robot(orders: Iterable[Order]) -> dict[RobotId, Order]:
    return {robot: evolve(order, ids=()) for order in orders for robot in order.ids}
