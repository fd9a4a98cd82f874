"""A program for --program: `unruly.py HABIT [PID_FILE]`.

Behaving well, it leaves the least robot on each free node and sends the others round the ring of
a 2x2 grid. Most bad habits show only on a node where two or more robots are active after round 1.
"""

import json
import os
import sys
import time

HABIT = sys.argv[1]
seen, last_round = [], {}


def note_pid():
    if len(sys.argv) > 2:
        with open(sys.argv[2], "a") as pids:
            print(os.getpid(), file=pids)


def leave_child(own_session):
    ready, told = os.pipe()
    if os.fork() == 0:
        if own_session:
            os.setsid()
        note_pid()
        os.write(told, b".")
        time.sleep(60)
        os._exit(0)
    os.read(ready, 1)


def orders_for(request, ids):
    parties, number = request["parties"], request["round"]
    if HABIT == "idles":
        return [{"ids": ids, "until": 2**53}]
    if HABIT in ("false-until", "true-until") and number < 3 + 2 * (HABIT == "true-until"):
        return [{"ids": ids, "until": 5}]
    free = not any(party["halted"] for party in parties)
    entry = next(party["entry"] for party in parties if not party["halted"])
    memory = {
        "counts": len(seen) > 5000,
        "keeps-state": last_round.get(ids[-1]),
        "knows-it-has-begun": number > 1 and 1 in last_round,
        "keeps-sides": seen[0]["sides"],
        "throws-dice": os.urandom(1)[0] < 26,
        "hoards": [7] * number,
    }.get(HABIT)
    last_round.update(dict.fromkeys(ids, number))
    orders = [
        {"ids": ids[:free], "halt": True},
        {"ids": ids[free:], "memory": memory, "port": 2 if entry == 1 else 1},
    ]
    return orders[::-1] if HABIT == "varies-its-wording" and len(seen) % 2 else orders


def misbehave(answer, ids):
    print("last \x1b[31mwords", file=sys.stderr, flush=True)
    if HABIT == "dies-leaving-children":
        leave_child(own_session=False)
        leave_child(own_session=True)
    if HABIT.startswith("dies"):
        os._exit(7)
    if HABIT == "is-killed":
        os.kill(os.getpid(), 9)
    if HABIT == "closes-output":
        os.close(1)
    if HABIT.startswith(("hangs", "closes")):
        time.sleep(60)
    while HABIT.startswith("floods"):
        os.write(
            1 + (HABIT == "floods-stderr"), b"y\n" * 2**15 if "lines" in HABIT else b"y" * 2**16
        )
    return {
        "logs": f"thinking\n{answer}",
        "answers-twice": answer * 2,
        "forgets-newline": answer.strip(),
        "forgets-a-robot": json.dumps({"orders": [{"ids": ids[1:]}]}) + "\n",
        "takes-port-3": json.dumps({"orders": [{"ids": ids, "port": 3}]}) + "\n",
    }.get(HABIT, answer)


note_pid()
with open(1, "w", closefd=False) as output:
    for line in sys.stdin:
        request = json.loads(line)
        seen.append(request)
        if HABIT == "tires" and len(seen) == 3:
            sys.exit("last words")
        if HABIT == "knows-only-2x2":
            assert request["sides"] == [2, 2]
        if HABIT == "chatters":
            print("x" * 100_000 * (len(seen) < 9), file=sys.stderr)
        ids = sorted(r for party in request["parties"] if not party["halted"] for r in party["ids"])
        answer = json.dumps({"orders": orders_for(request, ids)}) + "\n"
        output.write(misbehave(answer, ids) if request["round"] > 1 < len(ids) else answer)
        if HABIT != "forgets-to-flush":
            output.flush()
