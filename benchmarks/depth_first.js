// DepthFirst of examples/depth_first.py. One group moves, so no request can be sent ahead.
"use strict";

function step({ degree, parties }) {
  const { ids, entry, memory } = parties.find((party) => !party.halted);
  const settled = parties.find((party) => party.halted);
  const onward = ((entry ?? 0) % degree) + 1;
  if (!settled) {
    return [
      { ids: ids.slice(0, 1), memory: { parent: entry }, halt: true },
      { ids: ids.slice(1), memory: "advancing", port: onward },
    ];
  }
  if (memory === "advancing") return [{ ids, memory: "returning", port: entry }];
  const back = onward === settled.memory.parent;
  return [{ ids, memory: back ? "returning" : "advancing", port: onward }];
}

require("node:readline")
  .createInterface({ input: process.stdin })
  .on("line", (line) => {
    process.stdout.write(JSON.stringify({ orders: step(JSON.parse(line)) }) + "\n");
  });
