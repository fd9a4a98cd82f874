"""Some algorithms of wider.py as programs. The argument names one."""

import json
import sys


def active(request):
    return [party for party in request["parties"] if not party["halted"]]


def coins_of(request):
    return dict(sorted(p for a in active(request) for p in zip(a["ids"], a["coins"], strict=True)))


def step_aside(request, parts):
    ids = sorted(robot for party in active(request) for robot in party["ids"])
    if request["round"] == 1 and parts:
        return [{"ids": ids[:1]}, {"ids": ids[1:], "port": 1}]
    return [{"ids": ids, "halt": True}]


def random_walk(request):
    degree = request["degree"]
    orders = [{"ids": [r], "port": 1 + coin % degree} for r, coin in coins_of(request).items()]
    if active(request) == request["parties"]:
        orders[0] = {"ids": orders[0]["ids"], "halt": True}
    return orders


def snake(request):
    ports = {direction: port for port, direction in enumerate(request["compass"], start=1)}
    orders, free = [], active(request) == request["parties"]
    for party in active(request):
        ids, heading = party["ids"], party["memory"]
        if heading is None and (port := ports.get("N") or ports.get("W")):
            orders.append({"ids": ids, "port": port})
            continue
        if free:
            orders.append({"ids": ids[:1], "halt": True})
            ids, free = ids[1:], False
        heading = heading or "E"
        onward = heading if heading in ports else "W" if heading == "E" else "E"
        orders.append({"ids": ids, "memory": onward, "port": ports.get(heading, ports.get("S"))})
    return orders


STEPS = {
    "FailsWithThree": lambda request: step_aside(request, request["robot_count"] != 3),
    "Unlucky": lambda request: step_aside(request, next(iter(coins_of(request).values())) % 50),
    "RandomWalk": random_walk,
    "Snake": snake,
}

if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps({"orders": STEPS[sys.argv[1]](json.loads(line))}), flush=True)
