"""A program for `conform` to test. Its argument chooses a fault; "honest" has none.

The least robot on a node with no halted robot halts, and the others take a step that looks
random but depends only on their ID, the round and the degree. It imports nothing of gridproof.
"""

import json
import os
import sys
import time
from zlib import crc32

STEP = {"W": (-1, 0), "S": (0, 1), "E": (1, 0), "N": (0, -1)}


def rounds_of(scenario, fault="honest"):
    at = {robot["id"]: tuple(robot["at"]) for robot in scenario["robots"]}
    crashes = {crash["id"]: crash["round"] for crash in scenario["crashes"]}
    halted, number = set(), 0
    while at.keys() - halted:
        number += 1
        crashed = [robot for robot in at if crashes.get(robot) == number]
        if fault == "immortal-once-halted":
            crashed = [robot for robot in crashed if robot not in halted]
        at = {robot: node for robot, node in at.items() if robot not in crashed}
        taken = {node for robot, node in at.items() if robot in halted}
        moves, halting = [], []
        for robot in sorted(at.keys() - halted):
            x, y = at[robot]
            if (x, y) not in taken or (fault == "fifth-gives-up" and len(moves) == 3):
                taken.add((x, y))
                halting.append(robot)
                continue
            ports = scenario["ports"][y][x]
            secret = {
                "reads-x": x,
                "reads-compass": ports,
                "reads-width": scenario["width"],
                "reads-count": len(scenario["robots"]),
                "reads-far-robots": len(halted),
                "reads-crashes": len(crashes),
                "random": os.urandom(4),
            }.get(fault)
            port = crc32(repr((robot, number**3, secret)).encode()) // 7 % len(ports)
            dx, dy = STEP[ports[port]]
            at[robot] = (x + dx, y + dy)
            moves.append([robot, port + 1])
        halted.update(halting)
        yield {"round": number, "crashed": crashed, "moves": moves, "halted": halting}


def leave_children(notebook):
    """One stays in our process group, and one leaves it as a daemon would."""
    for leaves in (False, True):
        ready, tell = os.pipe()
        if child := os.fork():
            os.read(ready, 1)
            with open(notebook, "a") as notes:
                print(child, file=notes)
            continue
        if leaves:
            os.setsid()
        os.write(tell, b".")
        time.sleep(60)
        os._exit(0)


def main(fault, notebook=None):
    scenario = json.load(sys.stdin)
    print("thinking \x1b[31mhard", file=sys.stderr, flush=True)
    if notebook:
        leave_children(notebook)
    rounds = list(rounds_of(scenario, fault))
    if fault == "wrong-header":
        scenario["robots"][0]["at"][0] = int(not scenario["robots"][0]["at"][0])
    values = [{"format": 1, "scenario": scenario}, *rounds, {"end": {"rounds": len(rounds)}}]
    lines = [json.dumps(value) for value in values]
    text = {
        "logs": "\n".join([lines[0], "DEBUG round 1", *lines[1:]]),
        "logs-first": "\n".join(["[INFO] starting", *lines]),
        "no-newlines": "".join(lines),
        "no-end": "\n".join(lines[:-1]),
        "silent": "",
        "repr": "\n".join(map(repr, values)),
        "one-list": json.dumps(values),
        "pretty": "\n".join(json.dumps(value, indent=2) for value in values),
    }.get(fault, "\n".join(lines))
    sys.stdout.buffer.write(text.encode("utf-16" if fault == "utf-16" else "utf-8"))
    sys.stdout.flush()
    while fault in ("floods", "floods-stderr"):
        os.write(1 if fault == "floods" else 2, b"x" * 2**20)
        time.sleep(0.001)
    if fault == "hangs":
        time.sleep(60)
    if fault == "killed":
        os.kill(os.getpid(), 9)
    sys.exit(7 if fault == "dies" else 0)


if __name__ == "__main__":
    main(*sys.argv[1:])
