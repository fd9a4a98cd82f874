// DepthFirst of examples/depth_first.py. From a heap one group moves, so little can be sent ahead.
"use strict";

function moveOn(node, { role, tree, entry }, degree) {
  if (node.exit === null) entry = node.parent ?? 0;
  else if (node.tree < tree || role === "following") return [node, "following", node.exit];
  else if (role === "advancing") return [node, "returning", entry];
  const port = (entry % degree) + 1;
  return [{ ...node, exit: port }, port === node.parent ? "returning" : "advancing", port];
}

function step({ degree, parties }) {
  const keeper = parties.find((party) => party.memory?.role === "settled");
  const groups = parties.filter((party) => party !== keeper);
  if (!groups.length) return [{ ids: keeper.ids, memory: keeper.memory, rest: true }];
  const ids = groups.length > 1 ? groups.flatMap((group) => group.ids) : groups[0].ids;
  if (groups.length > 1) ids.sort((a, b) => a - b);
  const [leader] = groups
    .map(({ ids, entry, memory }) => ({ role: "advancing", tree: ids[0], ...memory, entry }))
    .sort((a, b) => a.tree - b.tree || (a.role === "following") - (b.role === "following"));
  const settled = keeper ? keeper.ids : [ids.shift()];
  let node = keeper?.memory;
  if (!node || leader.tree < node.tree) {
    node = { role: "settled", tree: leader.tree, parent: leader.entry, exit: null };
  }
  if (!ids.length) return [{ ids: settled, memory: node, rest: true }];
  const [memory, role, port] = moveOn(node, leader, degree);
  return [
    { ids, memory: { role, tree: node.tree }, port },
    { ids: settled, memory, rest: true },
  ];
}

require("node:readline")
  .createInterface({ input: process.stdin })
  .on("line", (line) => {
    process.stdout.write(JSON.stringify({ orders: step(JSON.parse(line)) }) + "\n");
  });
