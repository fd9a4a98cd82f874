"""States as text, in which one shard hands them to the next by way of a checkpoint."""

import json
import sys
import zlib
from base64 import b64decode, b64encode
from collections import defaultdict
from collections.abc import Iterable
from enum import Enum
from functools import cache, reduce
from typing import Any

from attrs import Factory, define

from gridproof.errors import InputError
from gridproof.exhaustive.explorer import Explorer
from gridproof.exhaustive.moves import Promise
from gridproof.exhaustive.states import Past, Spot, States
from gridproof.inputs.limits import MAX_CHARACTERS
from gridproof.our_code import MODULE_PREFIX
from gridproof.plugins.memories import parts_of, rebuilt
from reference.memory import Encoded, field_names
from reference.model import Party, RobotId

_Row = tuple[tuple[str, ...], int, str]
"""A state whose spots and past are written out. Equal states are equal rows."""


@define
class SavedStates:
    """It can be joined and cut without a look at the algorithm's memories."""

    rows: defaultdict[_Row, set[str]] = Factory(lambda: defaultdict(set))
    """Each with sets of labelings, under any of which it is reached."""
    promises: dict[str, Promise] = Factory(dict)

    def add(self, text: str) -> None:
        words, promises, rows = json.loads(zlib.decompress(b64decode(text)))
        for spots, allowed, past, sets in rows:
            row = (tuple([words[spot] for spot in spots]), allowed, words[past])
            self.rows[row].update([words[labelings] for labelings in sets])
        for spot, made, until, rests in promises:
            if until > self.promises.get(words[spot], (0, 0, False))[1]:
                self.promises[words[spot]] = made, until, rests

    def cut(self, pieces: int) -> list[str]:
        """Neighbours stay together, since they share spots and so the asking of the algorithm.

        The states that allow more crashes lead to more work, so each kind is shared out.
        """
        kinds: defaultdict[int, list[_Row]] = defaultdict(list)
        for row in sorted(self.rows):
            kinds[row[1]].append(row)
        shares: list[list[_Row]] = [[] for _ in range(pieces)]
        for rows in kinds.values():
            for index, row in enumerate(rows):
                shares[index * pieces // len(rows)].append(row)
        return [self._text(share) for share in shares if share]

    def _text(self, rows: Iterable[_Row]) -> str:
        words: defaultdict[str, int] = defaultdict(lambda: len(words))
        listed = [
            [[words[s] for s in row[0]], row[1], words[row[2]], [words[s] for s in sorted(sets)]]
            for row in rows
            for sets in [self.rows[row]]
        ]
        promises = [[n, *self.promises[word]] for word, n in words.items() if word in self.promises]
        text = json.dumps([list(words), promises, listed], separators=(",", ":"))
        return b64encode(zlib.compress(text.encode())).decode()


def packed(explorer: Explorer, states: States, own: object) -> str | None:
    """None if they would not come back as they are. `own` is the user's algorithm, if any."""
    writer, saved = _Writer(explorer, own), SavedStates()
    labelings = cache(explorer.labelings.written)
    texts = {spot: writer.faithful(spot) for spot in {s for state in states for s in state[0]}}
    if not all(texts.values()):
        return None
    for (spots, allowed, past), reached in states.items():
        row = (tuple([texts[spot] for spot in spots]), allowed, json.dumps(past))
        saved.rows[row].add(labelings(reached))
    saved.promises = {texts[s]: made for s, made in explorer.mover.promises.items() if s in texts}
    (text,) = saved.cut(1)
    return text if len(text) < MAX_CHARACTERS // 2 else None


def unpacked(explorer: Explorer, text: str, own: object) -> States:
    """Also tells the explorer what was promised."""
    saved, labelings = SavedStates(), explorer.labelings
    spot, read = cache(_Writer(explorer, own).spot), cache(labelings.read)
    states: States = {}
    try:
        saved.add(text)
        for (spots, allowed, past), sets in saved.rows.items():
            state = (tuple(map(spot, spots)), allowed, _past(past))
            reached = reduce(labelings.join, map(read, sorted(sets)))
            states[state] = labelings.join(states.get(state, 0), reached)
        explorer.mover.promises = {spot(word): made for word, made in saved.promises.items()}
    except (LookupError, AttributeError, TypeError, ValueError) as error:
        raise InputError(
            f"the states that an earlier shard left cannot be read ({error!r}); if they are from"
            " a checkpoint, name another file"
        ) from None
    return states


def _past(text: str) -> Past | None:
    if (past := json.loads(text)) is None:
        return None
    robots = tuple([(robot, (x, y)) for robot, (x, y) in past[0]])
    return Past(robots, None if past[1] is None else tuple([(r, number) for r, number in past[1]]))


class _Writer:
    """A memory is JSON: None, a bool, an int or a str as it is, and otherwise [kind, *parts]."""

    def __init__(self, explorer: Explorer, own: Any) -> None:
        self._space = explorer.space
        # The name of the user's module depends on where the file lies.
        module = str(getattr(own, "__module__", ""))
        self._own = module if module.startswith(MODULE_PREFIX) else ""

    def faithful(self, spot: Spot) -> str:
        """The spot's text, or "" if reading that would give anything else."""
        try:
            parties = [[p.ids, p.entry, p.halted, self._written(p.memory)] for p in spot.parties]
            text = json.dumps([spot.node, parties], separators=(",", ":"))
            return text if self.spot(text) is spot else ""
        except Exception:  # Reading calls the constructors of the user's classes.
            return ""

    def spot(self, text: str) -> Spot:
        (x, y), parties = json.loads(text)
        here = [
            Party(tuple(map(RobotId, ids)), self._read(memory), entry, halted)
            for ids, entry, halted, memory in parties
        ]
        return self._space.spot((x, y), tuple(here))

    def _written(self, value: Any) -> Any:
        kind = type(value)
        if value is None or kind in (bool, int, float, str):
            return value
        if kind is RobotId:
            return ["id", value]
        if kind is bytes:
            return ["bytes", value.hex()]
        if kind is Encoded:
            return ["json", value, value.bits, value.role]
        name = f"{kind.__module__.removeprefix(self._own)}:{kind.__qualname__}"
        if isinstance(value, Enum):
            return [name, self._written(value.value)]
        parts = list(map(self._written, parts_of(value)))
        return [name, *(sorted(parts, key=json.dumps) if isinstance(value, frozenset) else parts)]

    def _read(self, data: Any) -> Any:
        match data:
            case ["id", robot]:
                return RobotId(robot)
            case ["bytes", digits]:
                return bytes.fromhex(digits)
            case ["json", text, bits, role]:
                memory = Encoded(text)
                memory.bits, memory.role = bits, role
                return memory
            case [name, *parts]:
                kind, values = self._class(name), list(map(self._read, parts))
                return kind(*values) if issubclass(kind, Enum) else rebuilt(kind, values)
        return data

    def _class(self, name: str) -> Any:
        """A checkpoint is data, so nothing is imported for it, and it can name only a record."""
        module, _, path = name.partition(":")
        kind: Any = sys.modules[module or self._own]
        for part in path.split("."):
            kind = vars(kind)[part]
        if not issubclass(kind, tuple | frozenset | Enum) and field_names(kind) is None:
            raise TypeError(f"{name} is no kind of memory")
        return kind
