// One recorded run, and the questions that the page asks of it. recording.py describes the data.

const OFFSET = { W: [-1, 0], S: [0, 1], E: [1, 0], N: [0, -1] };
const PARTY_FIELDS = 4;

/** The last index below `length` whose key is at most `limit`, or -1. Keys ascend. */
function lastAtMost(length, keyAt, limit) {
  let low = -1;
  let high = length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (keyAt(middle) <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}

function holds(ids, robot) {
  return ids[lastAtMost(ids.length, (i) => ids[i], robot)] === robot;
}

class Run {
  constructor(data, roles) {
    Object.assign(this, data);
    this.roles = data.roleNames.map((name) => roles.get(name));
    this.changes = new Map();
    for (const [node, history] of Object.entries(data.histories)) {
      const starts = [];
      for (let at = 0; at < history.length; at += 2 + history[at + 1] * PARTY_FIELDS) starts.push(at);
      this.changes.set(Number(node), starts);
    }
    this.crashes = data.steps.flatMap(([round, , , crashes]) =>
      this.placed(crashes).map((crash) => ({ round, ...crash })),
    );
  }

  xy(node) {
    return [node % this.width, Math.floor(node / this.width)];
  }

  direction(node, port) {
    return this.ports[node][port - 1];
  }

  neighbour(node, port) {
    const [dx, dy] = OFFSET[this.direction(node, port)];
    return node + dx + dy * this.width;
  }

  stageAt(round) {
    return this.stages.find((stage) => round <= stage.last) ?? this.stages.at(-1);
  }

  partiesOn(node, round) {
    const starts = this.changes.get(node) ?? [];
    const history = this.histories[node];
    const start = starts[lastAtMost(starts.length, (i) => history[starts[i]], round)];
    const parties = [];
    for (let n = 0; start !== undefined && n < history[start + 1]; n++) {
      const at = start + 2 + n * PARTY_FIELDS;
      parties.push({
        node,
        ids: this.groups[history[at]],
        role: this.roles[history[at + 1]],
        memory: history[at + 2],
        entry: history[at + 3],
      });
    }
    return parties;
  }

  /** The robot's party after a round; undefined once it has crashed. */
  partyOf(robot, round) {
    for (const node of this.changes.keys()) {
      const party = this.partiesOn(node, round).find(({ ids }) => holds(ids, robot));
      if (party) return party;
    }
  }

  placed(flat) {
    const found = [];
    for (let at = 0; at < flat.length; at += 2) found.push({ node: flat[at], ids: this.groups[flat[at + 1]] });
    return found;
  }

  stepIndex(round) {
    return lastAtMost(this.steps.length, (i) => this.steps[i][0], round);
  }

  /** The moves, halts and crashes of one round. */
  deedsIn(round) {
    const step = this.steps[this.stepIndex(round)];
    const [, flat, halts, crashes] = step?.[0] === round ? step : [round, [], [], []];
    const moves = [];
    for (let at = 0; at < flat.length; at += 3) {
      const [node, port] = [flat[at], flat[at + 1]];
      moves.push({ node, port, to: this.neighbour(node, port), ids: this.groups[flat[at + 2]] });
    }
    return { moves, halts: this.placed(halts), crashes: this.placed(crashes) };
  }

  /** Every move of one robot. The last answer is kept, since each frame asks again. */
  pathOf(robot) {
    if (this.path?.robot !== robot) {
      const member = this.groups.map((ids) => holds(ids, robot));
      const moves = [];
      for (const [round, flat] of this.steps) {
        for (let at = 0; at < flat.length; at += 3) {
          if (member[flat[at + 2]]) moves.push({ round, node: flat[at], to: this.neighbour(flat[at], flat[at + 1]) });
        }
      }
      this.path = { robot, moves };
    }
    return this.path.moves;
  }

  probesIn(round) {
    return this.probes.filter((probe) => probe.first <= round && round <= probe.last);
  }

  /** The walk that a probe's explorers are on, from its home, with dead ends taken back. */
  walkOf(probe, round) {
    const explorers = this.groups[probe.explorers];
    const walk = [probe.home];
    for (let number = probe.first; number <= round; number++) {
      const move = this.deedsIn(number).moves.find(({ ids }) => holds(explorers, ids[0]));
      if (!move || number === probe.last) return [];
      if (move.to === walk.at(-2)) walk.pop();
      else walk.push(move.to);
    }
    return walk;
  }
}
