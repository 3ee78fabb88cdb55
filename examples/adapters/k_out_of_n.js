// Multi-state k-out-of-n systems in doubles, with Node's standard library only.
"use strict";
const readline = require("node:readline");

function number(text) {
  const [numerator, denominator = 1] = text.split("/");
  return Number(numerator) / Number(denominator);
}

// The joint distribution of how many components are at or above each level, 1 to `levels`.
function tallies(units, levels) {
  let table = new Map([[Array(levels).fill(0).join(), 1]]);
  for (const unit of units) {
    const next = new Map();
    for (const [key, chance] of table) {
      unit.probability.forEach((p, state) => {
        const grown = key.split(",").map((n, i) => Number(n) + (state > i ? 1 : 0)).join();
        next.set(grown, (next.get(grown) ?? 0) + chance * number(p));
      });
    }
    table = next;
  }
  return [...table].map(([key, chance]) => [key.split(",").map(Number), chance]);
}

// Huang's state is the highest level that holds; Tian's is the last before one that does not.
function systemState({ k, type, definition }, tally, n) {
  const holds = tally.map((above, i) => (type === "G" ? above >= k[i] : n - above < k[i]));
  return definition === "huang" ? holds.lastIndexOf(true) + 1 : [...holds, false].indexOf(false);
}

// Pairs of a probability and whether the state then meets the demand.
function draws({ levels, probability, at_least, at_most, below }, state) {
  if (levels) return levels.map((level, i) => [number(probability[i]), state >= number(level)]);
  const met =
    state >= number(at_least ?? "-Infinity") &&
    state <= number(at_most ?? "Infinity") &&
    state < number(below ?? "Infinity");
  return [[1, met]];
}

function answer({ model, demand, time }) {
  if (model.system.kind !== "k-out-of-n" || time !== undefined) return { unsupported: true };
  const units = Object.values(model.components).flatMap((unit) => Array(unit.count).fill(unit));
  // The two sums are kept apart, since 1 minus the reliability would lose a small unreliability.
  const sums = { reliability: 0, unreliability: 0 };
  for (const [tally, chance] of tallies(units, model.system.k.length)) {
    const state = systemState(model.system, tally, units.length);
    for (const [p, met] of draws(model.demands[demand], state)) {
      sums[met ? "reliability" : "unreliability"] += chance * p;
    }
  }
  return sums;
}

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  const question = JSON.parse(line);
  console.log(JSON.stringify({ id: question.id, ...answer(question) }));
});
