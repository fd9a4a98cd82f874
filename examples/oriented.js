// The repaired `oriented` algorithm for Node, written from docs/specification.md and
// docs/formats.md. It reads a scenario on standard input and writes the trace.
//
//     gridproof conform --algorithm oriented -- node examples/oriented.js
//
// Part 1 is what a robot runs, under the specification's names. Part 2 is the world.
"use strict";

const fs = require("node:fs");

// ---- Part 1: the algorithm ----
//
// A robot's program is a generator. It yields an action, and is resumed with its next view:
//
//     round    counted from 1
//     degree   of the node that it is on
//     entry    the port by which it last entered, or null
//     here     {id, halted, memory} of each robot on the node as the round began, by rising ID
//
// Besides that it is given its own ID and, if the scenario allows, the two side lengths.

const div = (a, b) => Math.floor(a / b);
const least = (avoid) => (avoid === 1 ? 2 : 1);

class Robot {
  constructor(id, toldSides, view) {
    this.id = id;
    this.toldSides = toldSides; // {s, l} or null
    this.view = view;
    this.bearings = null;
    this.memory = { keeper: false }; // the part of its memory that other robots read
  }

  get degree() {
    return this.view.degree;
  }

  get entry() {
    return this.view.entry;
  }

  get knowsSquare() {
    return this.toldSides !== null && this.toldSides.s === this.toldSides.l;
  }

  get nIsEven() {
    return (this.bearings.ahead * this.bearings.behind) % 2 === 0;
  }

  // rot(entry, d) in the specification, where d is -1, +1 or 2.
  rot(d) {
    return ((this.entry - 1 + d + this.degree) % this.degree) + 1;
  }

  turn(p) {
    return p === this.bearings.forward ? +1 : -1;
  }

  length(p) {
    return p === this.bearings.forward ? this.bearings.ahead : this.bearings.behind;
  }

  deadlines() {
    const { ahead, behind } = this.bearings;
    const l = Math.max(ahead, behind);
    const m = this.knowsSquare ? 0 : ahead + behind;
    const C = 2 * l + m;
    return { C, M: C + l, G: this.nIsEven ? C + 3 * l : C + 2 * l + m };
  }

  keepers() {
    return this.view.here.filter((robot) => robot.memory.keeper).map((robot) => robot.id);
  }

  *go(port) {
    this.view = yield { kind: "go", port };
  }

  *wait() {
    this.view = yield { kind: "wait" };
  }

  *waitUntil(round) {
    while (this.view.round < round) yield* this.wait();
  }

  // The simulator never resumes a robot that has halted.
  *halt() {
    yield { kind: "halt" };
  }

  // The IDs, rising, of the robots that come to this line on this node in this round.
  // It takes no time: they could work it out from one another's memory.
  *meet(line) {
    return yield { kind: "meet", line };
  }

  *oriented() {
    if (this.degree === 4) yield* this.cross();
    else if (this.degree === 3) yield* this.grope();
    else yield* this.scout();
    const { C, M, G } = this.deadlines();
    yield* this.waitUntil(C + 1);
    if (this.nIsEven) yield* this.findRoom();
    else yield* this.gather(M);
    yield* this.waitUntil(G + 1);
    yield* this.takeCell();
  }

  // To a corner

  *cross() {
    yield* this.go(1);
    while (this.degree === 4) yield* this.go(this.rot(2));
    const p = least(this.entry);
    const t = p === this.rot(1) ? -1 : +1;
    yield* this.go(p);
    yield* this.skirt(t);
  }

  *grope() {
    let t = -1;
    yield* this.go(1);
    while (this.degree === 3) {
      yield* this.go(this.rot(t));
      t = -t;
    }
    if (this.degree === 2) return yield* this.scout();
    yield* this.go(this.entry);
    yield* this.go(this.rot(-t));
    yield* this.skirt(t);
  }

  *skirt(t) {
    while (this.degree !== 2) yield* this.go(this.rot(t));
    yield* this.survey(t === +1 ? this.rot(1) : this.entry);
  }

  *scout() {
    let forward = null;
    yield* this.go(1);
    const home = this.entry;
    if (this.degree === 3) {
      if (yield* this.look()) forward = 2;
      else if (this.toldSides !== null) forward = this.toldSides.s > 2 ? 1 : null;
      else if (yield* this.look()) forward = 1;
    }
    yield* this.go(home);
    if (forward !== null) return yield* this.survey(forward);
    yield* this.wait();
    yield* this.ladder();
  }

  *look() {
    yield* this.go(this.rot(1));
    const found = this.degree === 4;
    yield* this.go(this.entry);
    return found;
  }

  *survey(forward) {
    if (this.knowsSquare) {
      this.bearings = { forward, ahead: this.toldSides.l, behind: this.toldSides.l };
    } else {
      const ahead = yield* this.countSide(forward);
      const behind = yield* this.countSide(this.rot(1));
      this.bearings = { forward: this.rot(1), ahead, behind };
    }
    yield* this.wait();
  }

  *countSide(p) {
    yield* this.go(p);
    let count = 2;
    for (; this.degree !== 2; count++) yield* this.go(this.rot(1));
    return count;
  }

  // Quadrants, the centre and the columns

  *findRoom() {
    for (let p = 1; ; p = this.rot(1)) {
      const applicants = yield* this.meet("apply");
      const capacity = div(this.bearings.ahead + 1, 2) * div(this.bearings.behind, 2);
      if (applicants.indexOf(this.id) < capacity - this.keepers().length) break;
      const [t, walked, other] = [this.turn(p), this.length(p), this.length(3 - p)];
      yield* this.go(p);
      while (this.degree !== 2) yield* this.go(this.rot(t));
      if (t === +1) this.bearings = { forward: this.rot(1), ahead: other, behind: walked };
      else this.bearings = { forward: this.entry, ahead: walked, behind: other };
    }
    this.memory.keeper = true;
    yield* this.wait();
  }

  *gather(M) {
    yield* this.walk(1, div(this.length(1), 2), div(this.length(2), 2));
    yield* this.wait();
    yield* this.waitUntil(M + 1);
    this.memory.keeper = true;
    yield* this.cross();
  }

  *takeCell() {
    const { forward, ahead, behind } = this.bearings;
    const p = this.length(1) >= this.length(2) ? 1 : 2;
    let columns = this.length(p);
    if (this.nIsEven) columns = p === forward ? div(ahead + 1, 2) : div(behind, 2);
    const keepers = this.keepers();
    const rank = keepers.indexOf(this.id);
    const quota = div(keepers.length + columns - 1, columns);
    const [column, depth] = [div(rank, quota), rank % quota];
    if (column > 0) yield* this.walk(p, column, depth);
    else if (depth > 0) yield* this.walk(3 - p, depth, 0);
    yield* this.halt();
  }

  *walk(p, along, inward) {
    const t = this.turn(p);
    yield* this.go(p);
    for (let i = 1; i < along; i++) yield* this.go(this.rot(t));
    if (this.degree === 2) {
      for (let i = 0; i < inward; i++) yield* this.go(this.rot(t));
    } else {
      for (let i = 0; i < inward; i++) yield* this.go(this.rot(i === 0 ? -t : 2));
    }
  }

  // Grids two wide

  *ladder() {
    let back = null;
    let onward = null;
    for (;;) {
      const ready = yield* this.meet("ready");
      const resident = this.view.here.find((robot) => robot.halted)?.id ?? ready[0];
      if (resident === this.id) yield* this.halt();
      if (onward === null && this.degree === 2) onward = least(back);
      if (onward !== null) {
        yield* this.go(onward);
        [back, onward] = [this.entry, null];
      } else {
        yield* this.go(least(back));
        const closures = yield* this.explore(1, resident);
        if (this.sees(resident)) onward = rail(back, closures);
      }
    }
  }

  *explore(depth, marker) {
    const up = this.entry;
    const closures = depth === 4 && this.sees(marker) ? [up] : [];
    for (let p = 1; depth < 4 && p <= this.degree; p++) {
      if (p === up) continue;
      yield* this.go(p);
      closures.push(...(yield* this.explore(depth + 1, marker)));
    }
    yield* this.go(up);
    return closures;
  }

  sees(id) {
    return this.view.here.some((robot) => robot.id === id);
  }
}

function rail(back, closures) {
  const others = closures.filter((port) => port !== back);
  if (others.length === 0) return null;
  return closures.length === 2 ? Math.min(...others) : least(back);
}

// ---- Part 2: the simulator ----
//
// Only this part knows coordinates, directions, the crashes to come and how many robots there are.

const STEP = { W: [-1, 0], S: [0, 1], E: [1, 0], N: [0, -1] };
const OPPOSITE = { W: "E", S: "N", E: "W", N: "S" };

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups.values();
}

// Sets the `action` of each robot that has not halted, given all the robots on one node.
function compute(bodies, round, degree, toldSides) {
  // A copy, so that nobody sees what a neighbour decides in this same round.
  const snapshot = ({ id, halted, robot }) => ({ id, halted, memory: { ...robot?.memory } });
  const here = bodies.map(snapshot);
  const active = bodies.filter((body) => !body.halted);
  for (const body of active) {
    const view = { round, degree, entry: body.entry, here };
    body.robot ??= new Robot(body.id, toldSides, view);
    body.program ??= body.robot.oriented();
    body.action = body.program.next(view).value;
  }
  const meeting = active.filter((body) => body.action.kind === "meet");
  for (const party of groupBy(meeting, (body) => body.action.line)) {
    const ids = party.map((body) => body.id);
    for (const body of party) body.action = body.program.next(ids).value;
  }
}

function move(body, port, ports) {
  const direction = ports[body.y][body.x][port - 1];
  body.x += STEP[direction][0];
  body.y += STEP[direction][1];
  body.entry = ports[body.y][body.x].indexOf(OPPOSITE[direction]) + 1;
}

// Yields the lines of the trace.
function* simulate(scenario) {
  const { width, height, ports } = scenario;
  const sides = { s: Math.min(width, height), l: Math.max(width, height) };
  const toldSides = scenario.knows_size === false ? null : sides;
  const crashRound = new Map((scenario.crashes ?? []).map(({ id, round }) => [id, round]));
  let bodies = scenario.robots
    .map(({ id, at: [x, y] }) => ({ id, x, y, entry: null, halted: false }))
    .sort((a, b) => a.id - b.id);

  yield { format: 1, scenario };
  let round = 0;
  while (bodies.some((body) => !body.halted)) {
    round++;
    const crashed = bodies.map((body) => body.id).filter((id) => crashRound.get(id) === round);
    bodies = bodies.filter((body) => crashRound.get(body.id) !== round);
    for (const together of groupBy(bodies, ({ x, y }) => y * width + x)) {
      compute(together, round, ports[together[0].y][together[0].x].length, toldSides);
    }
    const [moves, halted] = [[], []];
    for (const body of bodies.filter((body) => !body.halted)) {
      if (body.action.kind === "go") {
        moves.push([body.id, body.action.port]);
        move(body, body.action.port, ports);
      } else if (body.action.kind === "halt") {
        halted.push(body.id);
        body.halted = true;
      }
    }
    if (crashed.length + moves.length + halted.length > 0) yield { round, crashed, moves, halted };
  }
  yield { end: { rounds: round } };
}

// The port table in which every node lists its directions in the order of `cycle`.
function portsInOrder(cycle, { width, height }) {
  const inside = (x, y) => x >= 0 && x < width && y >= 0 && y < height;
  const node = (x, y) => [...cycle].filter((d) => inside(x + STEP[d][0], y + STEP[d][1])).join("");
  const row = (y) => Array.from({ length: width }, (_, x) => node(x, y));
  return Array.from({ length: height }, (_, y) => row(y));
}

function followsCycle(cycle, scenario) {
  const isRotation = (a, b) => a.length === b.length && (b + b).includes(a);
  return portsInOrder(cycle, scenario).every((row, y) =>
    row.every((node, x) => isRotation(scenario.ports[y][x], node)),
  );
}

// Expects the clean spelling that gridproof writes, and refuses what Part 1 does not implement.
function readScenario(text) {
  const scenario = JSON.parse(text);
  const { algorithm, variant, without, width, height, robots } = scenario;
  if (algorithm !== "oriented" || (variant ?? "repaired") !== "repaired" || without?.length) {
    throw new Error("only the repaired `oriented` algorithm is implemented");
  }
  if (!(width >= 2 && height >= 2 && robots?.length <= width * height)) {
    throw new Error("it needs a grid of at least 2x2, and at most one robot for each node");
  }
  scenario.ports ??= portsInOrder("WSEN", scenario);
  if (!followsCycle("WSEN", scenario) && !followsCycle("NESW", scenario)) {
    throw new Error("the ports are not an oriented labeling");
  }
  return scenario;
}

try {
  const scenario = readScenario(new TextDecoder().decode(fs.readFileSync(0)));
  console.log(Array.from(simulate(scenario), (line) => JSON.stringify(line)).join("\n"));
} catch (error) {
  console.error(`oriented.js: cannot run this scenario: ${error.message}`);
  process.exitCode = 2;
}
