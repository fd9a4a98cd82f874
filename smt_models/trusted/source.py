"""The syntax trees of the functions and classes that Python has loaded."""

import ast
import inspect
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType
from typing import Generic

import attrs


class Refused(Exception):
    """The code is outside the Python that the translator knows. The message names the line."""


@cache
def _module(path: str) -> tuple[ast.Module, list[CodeType]]:
    def codes(code: CodeType) -> Iterator[CodeType]:
        yield code
        for constant in code.co_consts:
            yield from codes(constant) if isinstance(constant, CodeType) else ()

    tree = ast.parse(Path(path).read_bytes())
    return tree, list(codes(compile(tree, path, "exec", dont_inherit=True)))


@cache
def definition(function: FunctionType) -> ast.FunctionDef:
    code = function.__code__
    tree, compiled = _module(code.co_filename)
    if code in compiled and not function.__closure__:
        for node in ast.walk(tree):
            if isinstance(node, ast.FunctionDef) and node.name == code.co_name:
                first = node.decorator_list[0] if node.decorator_list else node
                if first.lineno == code.co_firstlineno:
                    return node
    raise TypeError(f"{function.__qualname__} is not a plain def that matches its file")


@cache
def require_plain(kind: type) -> None:
    """An attrs class that does nothing but hold its fields, and compares by all of them."""
    tree, _ = _module(inspect.getfile(kind))
    (node,) = [n for n in tree.body if isinstance(n, ast.ClassDef) and n.name == kind.__name__]
    methods = (part for part in node.body if not isinstance(part, ast.AnnAssign | ast.Expr))
    if (
        not attrs.has(kind)
        or [ast.unparse(d) for d in node.decorator_list] not in (["frozen"], ["define"])
        or (kind.__hash__ is None and kind.__name__ != "Action")
        or not set(kind.__bases__) <= {object, Generic}
        or any(not isinstance(m, ast.FunctionDef) or m.name.startswith("__") for m in methods)
        or any(f.name != f.alias or f.converter or f.validator for f in attrs.fields(kind))
        or any(f.eq_key or f.kw_only or not (f.eq and f.init) for f in attrs.fields(kind))
    ):
        raise TypeError(f"{kind.__name__} is not a plain frozen class")
