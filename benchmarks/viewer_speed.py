"""How fast the page of a full 32x32 run opens and scrubs, in headless Chromium.

Run `python benchmarks/viewer_speed.py`. The targets are three seconds to open, and a frame well
within a thirtieth of a second.
"""

import json
import statistics
import sys
import tempfile
import time
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from gridproof.scenarios.generate import random_grid, random_robots, with_random_crashes
from gridproof.viewer.api import view
from invariants.bounds import bounds_of
from reference.scenario import Scenario
from tests.gridproof.viewer.chromium import chromium, open_page

SIDE = 32
SCRUB = """async ([robot, count]) => {
  const slider = document.getElementById("scrub");
  gridproof.select(robot);
  const frames = [];
  let last = await new Promise(requestAnimationFrame);
  for (let i = 1; i <= count; i++) {
    slider.value = Math.round(((i * 0.618034) % 1) * slider.max);
    slider.dispatchEvent(new Event("input"));
    await new Promise(requestAnimationFrame);
    frames.push(performance.now() - last);
    last = performance.now();
  }
  return frames;
}"""
"""Jumps all over the run, once a frame, and gives the time from each frame to the next."""


def full_run() -> Scenario:
    rng = Random(1)
    grid = random_grid(rng, SIDE, SIDE)
    scenario = Scenario("unoriented-faulty", grid, random_robots(rng, grid, SIDE * SIDE, "heaps"))
    return with_random_crashes(rng, scenario, 20, bounds_of(scenario).stages[1].last)


def measure_page(path: Path) -> dict[str, float]:
    with chromium() as browser:
        started = time.perf_counter()
        page, complaints = open_page(browser, path)
        page.evaluate("new Promise(requestAnimationFrame)")
        figures = {"open_seconds": time.perf_counter() - started}
        for name, robot in (("scrub", None), ("scrub_selected", SIDE * SIDE // 2)):
            frames = page.evaluate(SCRUB, [robot, 200])
            figures[f"{name}_median_ms"] = statistics.median(frames)
            figures[f"{name}_p95_ms"] = statistics.quantiles(frames, n=20)[-1]
    assert not complaints, complaints
    return {"page_megabytes": path.stat().st_size / 1e6, **figures}


def measure() -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "full.html")
        started = time.process_time()
        view(full_run()).save(path)
        figures = {"write_cpu_seconds": time.process_time() - started, **measure_page(path)}
    return {name: round(value, 2) for name, value in figures.items()}


if __name__ == "__main__":
    print(json.dumps(measure(), indent=2))
