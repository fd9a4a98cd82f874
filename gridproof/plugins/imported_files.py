"""The other files that a user's code rests on, so that a change in one of them is noticed."""

import ast
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache, partial
from hashlib import sha256
from importlib.machinery import ModuleSpec, PathFinder, all_suffixes
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

from gridproof.errors import InputError
from gridproof.our_code import INSTALLED, MODULE_PREFIX, PACKAGES
from gridproof.plugins.loading import Foreign, Plugins
from gridproof.plugins.source_file import Source

Digests = frozenset[tuple[str, str]]
"""Names of files, each with the digest of its contents."""

IMPORTS = "the files that your code loads"
_KNOWN = {*sys.stdlib_module_names, *PACKAGES, "attr", "attrs", "__main__"}
_IMPLIED = (".py", "/__main__.py", ".js", ".class")
_JAVASCRIPT: tuple[str, ...] = (".js", ".mjs", ".cjs", ".ts")
_KINDRED = {"": (".py", ".sh", *_JAVASCRIPT)} | dict.fromkeys(_JAVASCRIPT, _JAVASCRIPT)
"""The endings of the files that a script with this ending may load."""
_LONGEST_SCRIPT = 2**22

_seen: dict[int, tuple[ModuleSpec, str]] = {}
"""Python keeps running a module as it was when imported, whatever becomes of its file."""


def imports_digest(plugins: Plugins) -> str | None:
    """None if there are no such files. Where they lie does not count."""
    listed = sorted(_listed(plugins, libraries=True))
    return sha256(ascii(listed).encode()).hexdigest()[:16] if listed else None


def precondition(plugins: Plugins) -> Callable[[], None] | None:
    """For a worker to call before a shard, since only the files that the user named are sent."""
    modules = _listed(plugins, libraries=False, programs=False)
    scripts = {}
    if plugins.foreign:
        on_path = os.get_exec_path()
        named = [path for path in plugins.foreign.files() if os.path.dirname(path) not in on_path]
        paths = {*_scripts(plugins.foreign), *(Path(path).resolve() for path in named)}
        scripts = {str(path): _digest(path) for path in paths}
    expected = frozenset(modules), frozenset(scripts.items())
    return partial(_require, plugins, *expected, os.urandom(8)) if any(expected) else None


@lru_cache(16)
def _require(plugins: Plugins, modules: Digests, scripts: Digests, search: bytes) -> None:
    """`search` makes a worker look once in every search."""
    others = modules.difference(_listed(plugins, libraries=True, programs=False))
    others |= {
        (p, theirs) for p, theirs in scripts if os.path.isfile(p) and _digest(Path(p)) != theirs
    }
    if others:
        raise InputError(
            f"{min(others)[0]}: a worker has another version of it; give every worker the same"
            " file, and restart any Python that has imported an older one"
        )


def _listed(plugins: Plugins, libraries: bool, programs: bool = True) -> list[tuple[str, str]]:
    found: dict[Path, str] = {}
    for part in (plugins.algorithm, *plugins.invariants):
        if isinstance(part, Source):
            names = {*_imported_by(part.text), *_homes(part.module())}
            _follow(names, os.path.dirname(part.path), libraries, found)
    if plugins.foreign and programs:
        found |= {path: _digest(path) for path in _scripts(plugins.foreign)}
    return [(path.name, digest) for path, digest in found.items()]


def _follow(names: set[str], folder: str, libraries: bool, found: dict[Path, str]) -> None:
    """A package counts whole. What an installed one imports in turn is not followed."""
    for name in {name.partition(".")[0] for name in names} - _KNOWN:
        if name.startswith(MODULE_PREFIX) or (spec := _spec(name, folder)) is None:
            continue
        installed = str(spec.origin).startswith(INSTALLED)
        for module, path in _files(spec) if libraries or not installed else ():
            if path not in found:
                found[path] = _as_loaded(sys.modules.get(module), path)
                if path.suffix == ".py" and not installed:
                    more = {*_imported_by(_read(path)), *_homes(sys.modules.get(module))}
                    _follow(more, folder, libraries, found)


def _spec(name: str, folder: str) -> ModuleSpec | None:
    with suppress(ImportError, ValueError):
        return find_spec(name) or PathFinder.find_spec(name, [folder])
    return None


def _files(spec: ModuleSpec) -> Iterator[tuple[str, Path]]:
    if spec.submodule_search_locations is None and spec.origin:
        yield spec.name, Path(spec.origin)
    for folder in spec.submodule_search_locations or ():
        for path in Path(folder).rglob("*"):
            if path.name.endswith(tuple(all_suffixes())) and path.parent.name != "__pycache__":
                inner = path.relative_to(folder).with_suffix("").parts
                yield ".".join((spec.name, *inner)).removesuffix(".__init__"), path


def _imported_by(text: str | bytes) -> Iterator[str]:
    with suppress(SyntaxError, ValueError):
        for node in ast.walk(ast.parse(text)):
            match node:
                case ast.Import():
                    yield from (alias.name for alias in node.names)
                case ast.ImportFrom(module=str(name), level=0):
                    yield name
                case ast.Call(args=[ast.Constant(value=str(name)), *_]):
                    if ast.unparse(node.func).endswith(("import_module", "__import__")):
                        yield name


def _homes(module: ModuleType | None) -> Iterator[str]:
    """The modules that its globals come from, however they were imported."""
    for value in list(getattr(module, "__dict__", {}).values()):
        if isinstance(value, ModuleType):
            yield value.__name__
        elif isinstance(home := getattr(value, "__module__", None), str):
            yield home


def _as_loaded(module: ModuleType | None, path: Path) -> str:
    spec = getattr(module, "__spec__", None)
    if spec is None:
        return _digest(path)
    return _seen.setdefault(id(spec), (spec, _digest(path) + _compiled_from(spec, path)))[1]


def _compiled_from(spec: ModuleSpec, path: Path) -> str:
    """Empty, unless the module's bytecode shows that its file has changed since the import."""
    header = _read(Path(spec.cached))[4:16] if spec.cached and path.suffix == ".py" else b""
    if len(header) < 12 or any(header[:4]) or str(path).startswith(INSTALLED):
        return ""
    with suppress(OSError):
        stat = path.stat()
        if header[4:] == (int(stat.st_mtime) % 2**32 + (stat.st_size << 32)).to_bytes(8, "little"):
            return ""
    return header.hex()


def _scripts(program: Foreign) -> set[Path]:
    """Those that it seems to load, apart from the files that its command names."""
    named = {Path(path).resolve() for path in program.files()}
    # As in `python -m robot` or `java Robot`.
    stems = [word.replace(".", "/") for word in program.label.split()[1:] if word[0].isalpha()]
    meant = [Path(stem + ending).resolve() for stem in stems for ending in _IMPLIED]
    return _mentioned([*named, *filter(os.path.isfile, meant)]) - named


def _mentioned(scripts: list[Path]) -> set[Path]:
    """In any language: files of a script's kind, beside or below it, that it mentions by name."""
    found: set[Path] = set()
    waiting = list(scripts)
    while waiting:
        if (script := waiting.pop()) in found:
            continue
        found.add(script)
        text = _read(script)
        if not text or len(text) > _LONGEST_SCRIPT or not (script.suffix or text[:2] == b"#!"):
            continue
        words = {*re.findall(r"[\w-]+", text.decode(errors="replace")), "__init__", "index"}
        kind = _KINDRED.get(script.suffix, (script.suffix,))
        folders = [script.parent, *[script.parent.parent] * (b"../" in text)]
        for folder in folders:
            with suppress(OSError):
                for path in folder.iterdir():
                    if path.is_dir():
                        folders += [path] * (path.name in words and not path.is_symlink())
                    elif path.stem in words and path.suffix in kind:
                        waiting.append(path.resolve())
    return found


def _digest(path: Path) -> str:
    return sha256(_read(path).replace(b"\r\n", b"\n")).hexdigest()


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes() if path.is_file() else b""
    except OSError:
        return b""
