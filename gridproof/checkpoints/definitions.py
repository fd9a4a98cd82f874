"""A digest of the code that some functions and classes can reach.

Comments, docstrings, layout, the names of files, the place of a definition and all that is out
of reach are left out.
"""

import ast
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache
from hashlib import sha256
from importlib.util import resolve_name

from attrs import frozen

Place = tuple[str, str]
"""A module, and a name in it."""


@frozen
class _Module:
    defines: dict[str, list[ast.stmt]]
    imports: dict[str, list[Place]]
    """The name is empty for a module that is imported whole."""
    effects: list[ast.stmt]
    """Statements that do more than bind a name, and so may change anything."""


def reach_digest(roots: Iterable[Place], sources: Mapping[str, bytes]) -> str:
    """`sources` are the modules to follow, by name; a package's own code is `NAME.__init__`."""
    walk = _Walk({n.removesuffix(".__init__"): _parse(n, text) for n, text in sources.items()})
    spelled: list[object] = []
    for module, name in roots:
        if name != "*" and name not in walk.modules[module].defines:
            raise LookupError(f"{module} does not define {name}")
        spelled.append(walk.resolve((module, name)))
    effects = [(name, node) for name, module in walk.modules.items() for node in module.effects]
    effects.sort(key=lambda effect: repr(_Walk(walk.modules).spell(*effect)))
    spelled += [walk.spell(*effect) for effect in effects]
    # The list grows as it is read.
    for module, name in walk.reached:
        spelled.append(walk.spell(module, walk.modules[module].defines[name]))
    return sha256(ascii(spelled).encode()).hexdigest()[:16]


class _Walk:
    """Definitions are known by the order in which they are met, and not by where they are."""

    def __init__(self, modules: Mapping[str, _Module]) -> None:
        self.modules = modules
        self.reached: list[Place] = []

    def resolve(self, place: Place) -> object:
        name, member = place
        if (module := self.modules.get(name)) is None:
            return name.partition(".")[0], member
        if member in ("", "*"):
            return [self.resolve((name, each)) for each in (*module.defines, *module.imports)]
        found = [self.resolve(self._whole(other)) for other in module.imports.get(member, ())]
        if member in module.defines:
            if place not in self.reached:
                self.reached.append(place)
            found.append(self.reached.index(place))
        return found[0] if len(found) == 1 else found

    def spell(self, module: str, node: object) -> object:
        if isinstance(node, list):
            return [self.spell(module, part) for part in node if not _is_inert(part)]
        if isinstance(node, ast.Name):
            return node.id, self.resolve((module, node.id))
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            homes = list(map(self._whole, self.modules[module].imports.get(node.value.id, ())))
            if homes and all(home in self.modules and not member for home, member in homes):
                return node.attr, [self.resolve((home, node.attr)) for home, _ in homes]
        if isinstance(node, ast.JoinedStr):
            # Versions of Python differ in the empty texts that they put into an f-string.
            return [self.spell(module, p) for p in node.values if getattr(p, "value", 0) != ""]
        if isinstance(node, ast.AST):
            fields = [(name, part) for name, part in ast.iter_fields(node) if part not in _ABSENT]
            return type(node).__name__, [(name, self.spell(module, part)) for name, part in fields]
        return node

    def _whole(self, place: Place) -> Place:
        return (inner, "") if (inner := ".".join(place)) in self.modules else place


_ABSENT: tuple[object, ...] = (None, [])


def _is_inert(node: object) -> bool:
    """Prose, or imports, which count through the names that they bind."""
    if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
        return not node.orelse
    prose = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    return prose or isinstance(node, ast.Import | ast.ImportFrom)


@lru_cache(256)
def _parse(name: str, text: bytes) -> _Module:
    tree, module = ast.parse(text), _Module(defaultdict(list), defaultdict(list), [])
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            for alias in node.names:
                bound = alias.asname or alias.name.partition(".")[0]
                module.imports[bound].append((alias.name, ""))
        elif isinstance(node, ast.ImportFrom):
            home = resolve_name("." * node.level + (node.module or ""), name.rpartition(".")[0])
            for alias in node.names:
                module.imports[alias.asname or alias.name].append((home, alias.name))
                if alias.name == "*":
                    module.effects.append(ast.Expr(ast.Name("*")))
    for statement in tree.body:
        match statement:
            case (
                ast.FunctionDef(name=bound)
                | ast.ClassDef(name=bound)
                | ast.Assign(targets=[ast.Name(id=bound)])
                | ast.AnnAssign(target=ast.Name(id=bound))
            ):
                module.defines[bound].append(statement)
            case ast.Assign(targets=[ast.Tuple(elts=names)]) if all(
                isinstance(each, ast.Name) for each in names
            ):
                for each in names:
                    module.defines[ast.unparse(each)].append(statement)
            case _ if not _is_inert(statement):
                module.effects.append(statement)
    return module
