// A robot for `gridproof run --program "node examples/robot.js"`. See docs/protocol.md.
//
// One robot on each node rests there as its keeper, and sends every other robot on through the
// node's ports in turn. Such a walk reaches every node, so each traveller finds a free one.
// If a keeper crashes, the next robot to come takes its place.
"use strict";

function step({ degree, parties }) {
  const ids = parties.flatMap((party) => party.ids).sort((a, b) => a - b);
  // A keeper remembers the next port. The others remember nothing.
  const kept = parties.find((party) => party.memory !== null);
  const keeper = kept ? kept.ids[0] : ids[0];
  let next = kept ? kept.memory : 1;
  const leaving = new Map();
  for (const id of ids) {
    if (id === keeper) continue;
    if (!leaving.has(next)) leaving.set(next, { ids: [], memory: null, port: next });
    leaving.get(next).ids.push(id);
    next = (next % degree) + 1;
  }
  return [{ ids: [keeper], memory: next, rest: true }, ...leaving.values()];
}

require("node:readline")
  .createInterface({ input: process.stdin })
  .on("line", (line) => {
    process.stdout.write(JSON.stringify({ orders: step(JSON.parse(line)) }) + "\n");
  });
