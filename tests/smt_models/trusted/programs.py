"""Small programs, written to files so that the translator can read them."""

import importlib.util
import sys
from itertools import count
from textwrap import dedent, indent

from reference.model import RobotId
from smt_models.evaluation import Model, encoded
from smt_models.trusted.primitives import Interpreter
from smt_models.trusted.terms import BOOL, ID, INT, some, variable
from smt_models.trusted.values import LIST, VALUE

PRELUDE = """\
from attrs import define, evolve, field, frozen
from reference.rule import Action, alike, bits_where, has_bit, is_settled, leave, share_at, wait
from tests.smt_models.trusted.shapes import *
"""
PARAMETERS = {"a": INT, "b": INT, "flag": BOOL, "items": LIST, "thing": VALUE, "i": ID, "j": ID}
IDS = [RobotId(number) for number in (1, 2, 5)]
_numbers = count()


def loaded(folder, source):
    name = f"program_{next(_numbers)}"
    path = folder / f"{name}.py"
    path.write_text(PRELUDE + source, encoding="utf-8")
    spec = importlib.util.spec_from_file_location(name, path)
    sys.modules[name] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def written(body, parameters=PARAMETERS):
    """A body of one line is an expression."""
    body = dedent(body).strip("\n") if "\n" in body else f"return {body}"
    return f"def f({', '.join(parameters)}):\n{indent(body, '    ')}\n"


class Translated:
    """A function and its terms. `arguments` makes its symbolic arguments for a translator."""

    def __init__(self, function, arguments=None):
        self.function, reader = function, Interpreter()
        self.variables = [variable(name, sort) for name, sort in PARAMETERS.items()]
        given = arguments(reader) if arguments else self.variables
        self.result = reader.term(reader.call(reader.adopt(function), *given))
        self.faults = some(*reader.faults)

    def compare(self, arguments, value_of=None):
        """Whether it faults, and whether Python raises. If neither, the results must be equal."""
        if value_of is None:
            pairs = zip(self.variables, arguments, strict=True)
            value_of = Model({}).at({v: encoded(given, v.sort) for v, given in pairs})
        faulty = value_of(self.faults)
        try:
            real = self.function(*arguments)
        except Exception as error:
            assert faulty, f"{error!r} is no fault"
            return True, True
        assert faulty or value_of(self.result) == encoded(real, self.result.sort)
        return faulty, False
