"""The functions and classes that Python has loaded, and what they must be like to be read."""

import ast
import builtins
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType, MemberDescriptorType
from typing import Any, Generic

import attrs

_ROOT = Path(__file__).parents[2]
_STATEMENTS = ast.FunctionDef | ast.ImportFrom | ast.Assign | ast.Assert | ast.Return | ast.Expr
_BRANCHES = ast.If | ast.Match | ast.MatchAs | ast.MatchOr
_PATTERNS = ast.MatchSingleton | ast.MatchClass | ast.MatchSequence
_MAKING = ("__new__", "__init__", "__setattr__", "__getattribute__", "__match_args__")
_COMPARING = ("__class__", "__eq__", "__ne__", "__hash__")


class Refused(Exception):
    """The code is outside the Python that the translator knows. The message names the line."""


@contextmanager
def refusing(function: Any, node: Any) -> Iterator[None]:
    """Whatever goes wrong within is a refusal of this node. A TypeError gives the reason."""
    try:
        yield
    except (Refused, MemoryError):
        raise
    except Exception as error:
        path = Path(function.__code__.co_filename)
        place = f"{path.relative_to(_ROOT) if path.is_relative_to(_ROOT) else path}:{node.lineno}"
        cause = error if isinstance(error, TypeError) else "the translator does not know this"
        raise Refused(f"{place}: {ast.unparse(node).splitlines()[0]}: {cause}") from None


def codes_in(code: CodeType) -> list[CodeType]:
    inner = (codes_in(constant) for constant in code.co_consts if isinstance(constant, CodeType))
    return [code, *(found for codes in inner for found in codes)]


@cache
def stored(node: ast.AST) -> frozenset[str]:
    """The names that anything within binds, other than parameters."""
    parts = list(ast.walk(node))[isinstance(node, ast.FunctionDef) :]
    names = [p.id for p in parts if isinstance(p, ast.Name) and isinstance(p.ctx, ast.Store)]
    named = [p.name for p in parts if isinstance(p, ast.MatchAs | ast.FunctionDef | ast.alias)]
    return frozenset(filter(None, names + named))


@cache
def _module(path: str) -> tuple[ast.Module, list[CodeType]]:
    tree = ast.parse(Path(path).read_bytes())
    return tree, codes_in(compile(tree, path, "exec", dont_inherit=True))


@cache
def definition(function: Any) -> ast.FunctionDef:
    """Even code that never runs can bind a name, or make a generator, so all of it is checked."""
    code = function.__code__
    tree, compiled = _module(code.co_filename)
    named = [n for n in ast.walk(tree) if isinstance(n, ast.FunctionDef) and n.name == code.co_name]
    found = [n for n in named if code.co_firstlineno == _first_line(n)]
    if not found or code not in compiled or function.__closure__:
        raise TypeError(f"{function.__qualname__} is not a plain def that matches its file")
    defined = {*vars(builtins), *function.__globals__} - stored(found[0])
    unknown = [node for node in ast.walk(found[0]) if not _is_known(node, found[0], defined)]
    for node in (*unknown, *(node for node in tree.body if not _only_names(node))):
        with refusing(function, node):
            raise LookupError
    return found[0]


def _first_line(node: ast.FunctionDef) -> int:
    return node.decorator_list[0].lineno if node.decorator_list else node.lineno


def _only_names(node: ast.stmt) -> bool:
    """The top level of a module may define things, but not alter those that exist."""
    match node:
        case ast.Assign([target]) | ast.AnnAssign(target):
            names = target.elts if isinstance(target, ast.Tuple) else [target]
            return all(isinstance(name, ast.Name) for name in names)
        case ast.Expr(ast.Constant()):
            return True
    return isinstance(node, ast.Import | ast.ImportFrom | ast.FunctionDef | ast.ClassDef)


def _is_known(node: ast.AST, whole: ast.AST, defined: set[str]) -> bool:
    match node:
        case ast.FunctionDef(args=takes) | ast.Lambda(takes):
            inner = node is not whole
            odd = takes.vararg or takes.kwarg or takes.kwonlyargs or takes.posonlyargs
            if odd or getattr(node, "type_params", None) or (inner and takes.defaults):
                return False
            # An inner def evaluates its annotations.
            hints = [getattr(node, "returns", None), *(taken.annotation for taken in takes.args)]
            return not inner or all(ast.unparse(hint) in defined for hint in hints if hint)
        case ast.Name(name) | ast.arg(name) | ast.Attribute(attr=name):
            return not name.startswith("__")
        case ast.alias(asname=other):
            return other is None
        case ast.stmt() | ast.pattern():
            return isinstance(node, _STATEMENTS | _BRANCHES | _PATTERNS)
    return not isinstance(node, ast.Yield | ast.YieldFrom | ast.Await)


@cache
def require_plain(kind: Any) -> None:
    """The class only holds its fields, and compares by all of them, as a fresh one would."""
    if type(kind) is type and attrs.has(kind) and set(kind.__bases__) <= {object, Generic}:
        names = [field.name for field in attrs.fields(kind)]
        bare = type("Bare", (), {"__annotations__": dict.fromkeys(names, object)})
        twin: type = attrs.define(bare) if kind.__hash__ is None else attrs.frozen(bare)
        if not any(name.startswith("_") for name in names) and all(
            _behaviour(kind, name) == _behaviour(twin, name)
            for name in (*_MAKING, *_COMPARING, *names)
        ):
            return
    raise TypeError(f"{getattr(kind, '__name__', 'this')} is not a plain frozen class")


def _behaviour(kind: type, name: str) -> object:
    member = vars(kind).get(name, "inherited")
    if isinstance(member, FunctionType):
        code = member.__code__
        words = [constant for constant in code.co_consts if isinstance(constant, str | bool)]
        return code.co_code, code.co_names, code.co_varnames, words
    if isinstance(member, MemberDescriptorType):
        return member.__name__, member.__objclass__ is kind
    return member
