// The time that the runs on a page share: the moments worth stopping at, and the events.

class Clock {
  constructor({ shifts, difference }, runs) {
    Object.assign(this, { shifts, difference, runs });
    this.events = this.findEvents();
    const steps = runs.flatMap((run, side) =>
      [...run.steps, ...run.deadlines].map(([round]) => this.timeOf(side, round)),
    );
    this.stops = ascending([0, ...steps, ...this.events.get("event")]);
    this.end = this.stops.at(-1);
    this.places = this.spreadOut();
  }

  timeOf(side, round) {
    const [first, time] = this.shifts[side].findLast(([own]) => own <= round);
    return time + round - first;
  }

  /** A run rests at its end, and at the end of a stage that is longer in the other run. */
  roundAt(side, time) {
    const shifts = this.shifts[side];
    const at = shifts.findLastIndex(([, start]) => start <= time);
    const next = shifts[at + 1]?.[0] ?? Infinity;
    return Math.min(shifts[at][0] + time - shifts[at][1], next - 1, this.runs[side].end);
  }

  findEvents() {
    const kinds = {
      violation: (run) => run.findings.map(({ round }) => round),
      crash: (run) => run.crashes.map(({ round }) => round),
      stage: (run) => run.stages.map(({ first }) => first).filter((round) => round <= run.end),
      halt: (run) => run.steps.filter(([, , halts]) => halts.length).map(([round]) => round),
      probe: (run) => run.probes.flatMap(({ closures, last }) => [...closures.map(([round]) => round), last]),
    };
    const timed = (rounds) =>
      ascending(this.runs.flatMap((run, side) => rounds(run).map((round) => this.timeOf(side, round))));
    const events = Object.entries(kinds).map(([kind, rounds]) => [kind, timed(rounds)]);
    const landmarks = [...timed((run) => [run.end]), ...(this.difference ? [this.difference.time] : [])];
    const all = ascending([...events.flatMap(([, times]) => times), ...landmarks]);
    return new Map([["event", all], ...events.filter(([, times]) => times.length)]);
  }

  /** Where each stop lies along the timeline. Idle stretches share a third of it at most. */
  spreadOut() {
    const gaps = this.stops.map((time, i) => time - (this.stops[i - 1] ?? 0));
    const idle = gaps.filter((gap) => gap > 1).length;
    const widest = Math.max(2, Math.round(gaps.length / Math.max(12, 2 * idle)));
    let place = 0;
    return gaps.map((gap) => (place += Math.min(gap, widest)));
  }

  placeOf(time) {
    const at = lastAtMost(this.stops.length, (i) => this.stops[i], time);
    if (at === this.stops.length - 1) return this.places[at];
    const share = (time - this.stops[at]) / (this.stops[at + 1] - this.stops[at]);
    return this.places[at] + share * (this.places[at + 1] - this.places[at]);
  }

  stopNear(place) {
    const at = lastAtMost(this.places.length, (i) => this.places[i], place);
    return this.stops[place - this.places[at] > this.places[at + 1] - place ? at + 1 : at];
  }
}

function ascending(numbers) {
  return [...new Set(numbers)].sort((a, b) => a - b);
}

/** The entry of `times` that is `count` after `time`, or before it; undefined if there is none. */
function beyond(times, time, count) {
  const at = lastAtMost(times.length, (i) => times[i], count > 0 ? time : time - 1);
  if (count > 0) return at + 1 < times.length ? times[Math.min(at + count, times.length - 1)] : undefined;
  return at >= 0 ? times[Math.max(at + count + 1, 0)] : undefined;
}
