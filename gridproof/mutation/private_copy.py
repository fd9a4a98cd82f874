"""A copy of `reference/` inside this process, whose functions can be swapped for mutants.

Importing a mutant afresh costs more than most of the runs that catch it. The package that the
rest of gridproof uses is never touched.
"""

import ast
import builtins
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from textwrap import dedent
from types import CodeType, FunctionType, ModuleType
from typing import Any

from attrs import frozen

from gridproof.errors import InputError
from gridproof.mutation import slips
from gridproof.mutation.mutant import Mutant, source_of
from reference.driver import Driver
from reference.scenario import Scenario

_SHARED = ("reference.grid", "reference.model", "reference.variants")
"""Scenarios are made of these modules' classes."""


@frozen
class Function:
    """A function or a method at the top of a file, and where its text lies."""

    file: str
    path: tuple[str, ...]
    start: int
    end: int

    @property
    def text(self) -> str:
        return dedent(source(self.file)[self.start : self.end])


source = cache(source_of)


@cache
def _functions(file: str) -> list[Function]:
    lines = source(file).splitlines(keepends=True)

    def found(node: ast.FunctionDef, *path: str) -> Function:
        start, end = (sum(map(len, lines[:line])) for line in (node.lineno - 1, node.end_lineno))
        return Function(file, (*path, node.name), start, end)

    functions = []
    for node in ast.parse(source(file)).body:
        if isinstance(node, ast.FunctionDef):
            functions.append(found(node))
        elif isinstance(node, ast.ClassDef):
            functions += [found(n, node.name) for n in node.body if isinstance(n, ast.FunctionDef)]
    return functions


def edited_file(mutant: Mutant) -> str:
    text = source(mutant.file)
    if mutant.start < 0 or not text.startswith(mutant.old, mutant.start):
        raise InputError(f"the edit {mutant.name} no longer fits reference/{mutant.file}")
    return text[: mutant.start] + mutant.new + text[mutant.start + len(mutant.old) :]


def edited_function(mutant: Mutant) -> tuple[Function, str] | None:
    """The function in whose body the edit lies, and its new text."""
    text, growth = edited_file(mutant), len(mutant.new) - len(mutant.old)
    for function in _functions(mutant.file):
        body = text.index(":\n", function.start)
        if body < mutant.start < function.end:
            return function, dedent(text[function.start : function.end + growth])
    return None


@cache
def _compiled(text: str) -> CodeType:
    return compile(text, "<mutant>", "exec")


def code_of(function_text: str) -> CodeType:
    """Lambdas among the defaults are compiled first, so the function's own code is the last."""
    return [c for c in _compiled(function_text).co_consts if isinstance(c, CodeType)][-1]


class PrivateCopy:
    def __init__(self, files: Mapping[str, str] | None = None) -> None:
        """`files` holds the text of those that differ from the source."""
        self._files = files or {}
        self._modules: dict[str, ModuleType] = {}

    def driver(self, scenario: Scenario) -> Driver:
        algorithm = self._module("scenario.py").built_in_algorithm(scenario)
        driver: Driver = self._module("driver.py").Driver(scenario, algorithm)
        return driver

    def function(self, function: Function) -> FunctionType:
        found: Any = self._module(function.file)
        for name in function.path:
            found = vars(found)[name]
        found = getattr(found, "fget", found)
        assert isinstance(found, FunctionType)
        return found

    def variant(self, function: Function, text: str) -> Callable[..., object]:
        """The function with another text, to be called beside the one in use."""
        used = self.function(function)
        return FunctionType(code_of(text), used.__globals__, argdefs=used.__defaults__)

    @contextmanager
    def swapped(self, texts: Mapping[Function, str]) -> Iterator[None]:
        """Swapping the code, and not the name, reaches every module that has imported it."""
        former = [(used := self.function(function), used.__code__) for function in texts]
        try:
            for function, text in texts.items():
                self.function(function).__code__ = code_of(text)
            yield
        finally:
            for used, code in former:
                used.__code__ = code

    def _module(self, file: str) -> ModuleType:
        if file not in self._modules:
            module = self._modules[file] = ModuleType(f"reference.{file[:-3].replace('/', '.')}")
            vars(module)["__builtins__"] = vars(builtins) | {"__import__": self._import}
            vars(module)["slips"] = slips
            exec(_compiled(self._files.get(file) or source(file)), vars(module))
        return self._modules[file]

    def _import(
        self,
        name: str,
        scope: Any = None,
        local: Any = None,
        names: Sequence[str] = (),
        up: int = 0,
    ) -> ModuleType:
        if name.startswith("reference.") and name not in _SHARED:
            return self._module(f"{name.partition('.')[2].replace('.', '/')}.py")
        return __import__(name, scope, local, names, up)
