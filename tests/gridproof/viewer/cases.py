"""Small runs whose every round is known."""

from tests.paths import ROOT

DEPTH_FIRST = f"{ROOT / 'examples' / 'depth_first.py'}:DepthFirst"
MARKUP = "</script></title><img src=x onerror=alert(1)>{{data}}&amp;\"'"


def scenario(algorithm, size, places, crashes=(), **fields):
    """The robots are numbered from 1."""
    return {
        "format": 1,
        "algorithm": algorithm,
        "width": size[0],
        "height": size[1],
        "robots": [{"id": robot, "at": list(at)} for robot, at in enumerate(places, start=1)],
        "crashes": [{"id": robot, "round": number} for robot, number in crashes],
        **fields,
    }


LONE = scenario("unoriented", (2, 2), [(0, 0), (0, 0), (0, 1)], variant="paper")
"""Robot 2 tours from round 119. Breaks one-corner in round 154, and dispersion in 158."""
PROBE = scenario("unoriented", (5, 5), [(3, 2), (3, 2)])
"""Robot 2 probes from [2, 2], in rounds 2 to 62."""
CRASH = scenario("oriented", (3, 3), [(0, 0)] * 6, crashes=[(2, 3)])


def rename_algorithm(lines):
    lines[0]["scenario"]["algorithm"] = MARKUP


def drop_the_last_halt(lines):
    del lines[-2:]
