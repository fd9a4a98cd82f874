"""Port inference on all labelings of one grid: our proofs beside Z3 unrolled round by round.

Run `python -m benchmarks.port_inference [--side 3] [--limit SECONDS]`.

Each side builds its formulas and solves them in a process of its own, with Z3's default solver,
and is measured in CPU seconds. The unrolled encoding has bit-vector ports and exactly as many
rounds as the longest probe on the grid. It also shows that the depth-first search finds the
closing walks, so ours is timed twice: the inference alone, and together with the induction
that shows the same for every grid.
"""

import argparse
import json
import multiprocessing
import time
from collections.abc import Callable, Iterable
from typing import Any

from smt_models import solve
from smt_models.probing.inference import small_query
from smt_models.probing.probe import PROBE
from smt_models.probing.unrolled import Unrolled
from smt_models.query import Query
from smt_models.solve import counterexample_to

TARGET = 100
PATIENCE = 60.0
"""Our own proofs get this long, however short the limit."""


def _inference(side: int) -> Iterable[Query]:
    return [small_query(side)]


def _inference_and_search(side: int) -> Iterable[Query]:
    return [small_query(side), *PROBE.queries()]


def _unrolled(side: int) -> Iterable[Query]:
    return [Unrolled(side).query()]


def _prove(queries: Callable[[int], Iterable[Query]], side: int, pipe: Any) -> None:
    solve.QUERY_RESOURCES = 0  # no limit: here the clock ends the process
    pipe.send("ready")
    began = time.process_time()
    holds = all(counterexample_to(query) is None for query in queries(side))
    pipe.send({"verdict": "proved" if holds else "refuted", "seconds": time.process_time() - began})


def _timed(queries: Callable[[int], Iterable[Query]], side: int, limit: float) -> dict[str, Any]:
    """Z3 can overrun its own timeout, so the limit ends the process."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe(duplex=False)
    process = context.Process(target=_prove, args=(queries, side, theirs), daemon=True)
    process.start()
    theirs.close()
    try:
        ours.recv()
        return ours.recv() if ours.poll(limit) else {"verdict": "unknown", "seconds": limit}
    finally:
        process.kill()
        process.join()


def measure(limit_seconds: float, side: int = 4) -> dict[str, Any]:
    """The limit is on the clock, so it stands for CPU time only on a quiet machine."""
    inference = _timed(_inference, side, PATIENCE)
    with_search = _timed(_inference_and_search, side, PATIENCE)
    unrolled = _timed(_unrolled, side, limit_seconds)
    return {
        "grid": f"{side}x{side}",
        "limit_seconds": limit_seconds,
        "inference": inference,
        "inference_and_search": with_search,
        "unrolled": unrolled,
        "ratio": unrolled["seconds"] / inference["seconds"],
        "ratio_with_search": unrolled["seconds"] / with_search["seconds"],
        "ratios_are_lower_bounds": unrolled["verdict"] == "unknown",
        "target": TARGET,
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--side", type=int, choices=(3, 4), default=4)
    parser.add_argument("--limit", type=float, default=400.0, metavar="SECONDS")
    arguments = parser.parse_args()
    print(json.dumps(measure(arguments.limit, arguments.side), indent=2))
