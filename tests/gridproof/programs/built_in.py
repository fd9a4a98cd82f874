"""A built-in algorithm behind the protocol: `built_in.py ALGORITHM [ROUND]`.

It sleeps through ROUND. Memories travel as pickles, which only this program reads.
"""

import io
import json
import pickle
import sys
from functools import cache

from reference.engine import regroup
from reference.grid import standard_grid
from reference.model import Party, RobotId, View
from reference.scenario import Scenario, built_in_algorithm

SLEEPS_IN = int(sys.argv[2]) if sys.argv[2:] else None


@cache
def algorithm_for(sides):
    grid = standard_grid(*sides or (2, 2))
    return built_in_algorithm(Scenario(sys.argv[1], grid, (), knows_size=bool(sides)))


def written(memory):
    pickler = pickle.Pickler(stream := io.BytesIO())
    pickler.fast = True  # Equal values must be spelt alike, whichever of their parts are shared.
    pickler.dump(memory)
    return stream.getvalue().hex()


def party_of(shown):
    memory = shown["memory"] and pickle.loads(bytes.fromhex(shown["memory"]))
    return Party(tuple(map(RobotId, shown["ids"])), memory, shown["entry"], shown["halted"])


def orders_for(request):
    if request["round"] == SLEEPS_IN:
        return [
            {"ids": p["ids"], "memory": p["memory"]} for p in request["parties"] if not p["halted"]
        ]
    view = View(request["round"], request["degree"], regroup([*map(party_of, request["parties"])]))
    return [
        {
            "ids": o.ids,
            "memory": written(o.memory),
            "port": o.port,
            "halt": o.halts,
            "until": o.until,
        }
        for o in algorithm_for(tuple(request["sides"] or ())).step(view)
    ]


for line in sys.stdin:
    print(json.dumps({"orders": orders_for(json.loads(line))}), flush=True)
