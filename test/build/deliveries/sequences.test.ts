// Searches every state that the delivered jobs can reach in a model of the catalog, with up to two failed statements.
import { join } from "node:path";
import { expect, test } from "vitest";
import { cached, cachedFor } from "../../../pipeline/util/lists.js";
import { built, ROOT, text } from "../../support.js";
import { interpreted, TRAILER } from "./catalog.js";
import { dataSetsOf, failureCodeOf, inputOf, isLeftOut, statementsOf, stepsOf } from "./derby.js";

const JOBS = ["CREATE", "LOAD", "SWITCH", "BACK", "DISCARD", "RETIRE", "REPAIR"];
const ABEND = 99;

const distinct = (list, keyOf) =>
  list.length > 1 ? [...new Map(list.map((each) => [keyOf(each), each])).values()] : list;

/** What a job remembers of its steps: the worst return code, an abend, and the codes that a condition names. */
function jobOf(name, steps) {
  const pasts = new Map();
  const isNamed = (step) => steps.some(({ operands }) => operands.includes(`,${step.name})`));
  function pastOf(worst, hasAbended, codes) {
    const onwards = steps.map(() => []);
    const skips = (step) => (hasAbended && !step.operands.includes("EVEN")) || isLeftOut(step, { ...codes, worst });
    const after = (step, code) =>
      code === ABEND
        ? pastOf(Math.max(worst, 8), true, codes)
        : pastOf(Math.max(worst, code), hasAbended, isNamed(step) ? { ...codes, [step.name]: code } : codes);
    return cached(pasts, JSON.stringify([worst, hasAbended, codes]), () => ({
      id: pasts.size,
      worst,
      skipped: steps.map(skips),
      after(n, code) {
        onwards[n][code] ??= after(steps[n], code);
        return onwards[n][code];
      },
    }));
  }
  return { name, steps, past: pastOf(0, false, {}), clean: new Map() };
}

/** A release's jobs, as steps of statements. Those on other data tables than `members` are left out. */
function releaseIn(dir, owner, members, names = JOBS) {
  const dataSets = dataSetsOf(dir);
  const [tag] = /(?<=Release tag )\w+/.exec(text(dir, "mainframe/CHECK.sql"));
  const isKept = ({ sql }) =>
    [...sql.matchAll(/(?:"\."(?!TW_)|TABLE_NAME = ')([A-Z\d]+)/g)].every(([, member]) => members.includes(member));
  const [contents, steps, results] = [{}, new Map(), new Map()];
  for (const { sql } of statementsOf(text(dir, "mainframe/CHECK.sql"))) {
    const [, count, totals, member] = TRAILER.exec(sql) ?? [];
    contents[member] = { owner, count: Number(count), totals };
  }
  const loading = ([, name, member]) => ({
    sql: `LOAD "TAFEL"."${name}"`,
    stops: true,
    run: (tables) => tables[name]?.count === 0 && { ...tables, [name]: contents[member] },
  });
  function stepOf(step) {
    const input = inputOf(step.dds, dataSets);
    const statements = step.operands.includes("IKJEFT")
      ? statementsOf(input)
          .filter(isKept)
          .map((each) => ({ ...each, run: interpreted(each.sql) }))
      : [...input.matchAll(/INTO TABLE\s+"\w+"\."(([A-Z\d]+)\w*)"/g)].map(loading).filter(isKept);
    const code = Number(/MAXCC = (\d+)/.exec(input)?.[1] ?? 0);
    return {
      ...step,
      statements: statements.map((each) => ({
        ...each,
        drops: /^DROP.*"(\w+)"$/.exec(each.sql)?.[1],
        commits: /^(COMMIT|LOAD)/.test(each.sql),
        results: cached(results, each.sql, () => new Map()),
      })),
      code,
      failureCode: failureCodeOf(step),
      results: [],
    };
  }
  return {
    owner,
    tag,
    members,
    jobs: names.map((name) =>
      jobOf(
        name,
        stepsOf(dir, name).map((step) => cached(steps, JSON.stringify(step), () => stepOf(step))),
      ),
    ),
  };
}

/** Gives the first broken rule with the jobs that lead to it, or else the number of states. `old` is live at the start. */
function search(releases, old = [], rules = "all") {
  const states = new Map();
  const [names, contents, known] = [new Map(), new Map(), new WeakMap()];
  const numberIn = (numbers, text) => cached(numbers, text, () => numbers.size);
  const textOf = ({ rows, owner, wasLive }) => [owner, wasLive, rows?.map(Object.values).sort()].join();
  /** Equal catalogs are one state. Its key has a character for the content of each table, at the place of its name. */
  function stateOf(tables) {
    const key = [];
    for (const name in tables)
      key[numberIn(names, name)] = 1 + cachedFor(known, tables[name], () => numberIn(contents, textOf(tables[name])));
    return cached(states, String.fromCharCode(...key), () => ({ tables, id: states.size }));
  }
  const candidates = [...releases, { owner: "old", tag: "", members: old }];
  const register = ({ tables }, state) =>
    tables.TW_RELEASES?.rows.filter(({ STATE }) => STATE === state).map(({ TAG }) => TAG);

  /** The release whose tables are all live. This asks the tables themselves, and never the register. */
  function liveIn(state) {
    state.live ??= [findLive(state)];
    return state.live[0];
  }
  function findLive({ tables }) {
    const isBare = Object.entries(tables).every(([name, { owner }]) => !owner || name.includes("_NEW_"));
    return candidates.find(({ owner, members }) =>
      members.length > 0 ? members.every((name) => tables[name]?.owner === owner) : isBare,
    );
  }

  function mayDrop(state, name, release) {
    const live = liveIn(state);
    if (!state.tables[name].wasLive) return true;
    return (
      live && (name.includes("_NEW_") || live === release || register(state, "BEFORE")?.includes(release.tag) === false)
    );
  }

  const after = ({ run, results }, state) =>
    cached(results, state, () => {
      const tables = run(state.tables);
      return tables === state.tables ? state : tables ? stateOf(tables) : "refused";
    });

  /** A statement may fail alone, or with a rollback as after a deadlock, or by an abend. */
  function outcomesOf(step, start, faults, release) {
    const ends = [];
    const end = (state, left, code, loss) => ends.push({ state, left, code, loss });
    const seen = new Set();
    function afterFailure(n, state, committed, left) {
      if (step.statements[n].stops) return end(state, left, step.failureCode);
      const key = ((state.id * 2 ** 20 + committed.id) * 256 + n) * 3 + left;
      if (seen.has(key)) return;
      seen.add(key);
      from(n + 1, state, committed, left, true);
    }
    function from(n, state, committed, left, hasFailed) {
      const statement = step.statements[n];
      if (!statement) return end(state, left, hasFailed ? step.failureCode : step.code);
      if (left > 0) {
        afterFailure(n, state, committed, left - 1);
        afterFailure(n, committed, committed, left - 1);
        end(committed, left - 1, ABEND);
      }
      const next = after(statement, state);
      if (next === "refused") return afterFailure(n, state, committed, left);
      if (statement.drops && !mayDrop(state, statement.drops, release)) return end(next, left, 0, true);
      from(n + 1, next, statement.commits ? next : committed, left, hasFailed);
    }
    from(0, start, start, faults, false);
    return distinct(ends, ({ state, left, code, loss }) => (state.id * 3 + left) * 128 + (loss ? 127 : code));
  }

  function marked(state) {
    const mark = ([name, table]) => [name, table.owner && !name.includes("_") ? { ...table, wasLive: true } : table];
    state.marked ??= stateOf(Object.fromEntries(Object.entries(state.tables).map(mark)));
    return state.marked;
  }

  function submit(job, start, faults, release) {
    let runs = [{ state: start, left: faults, past: job.past }];
    for (const [n, step] of job.steps.entries()) {
      const next = [];
      for (const run of runs) {
        if (run.loss || run.past.skipped[n]) {
          next.push(run);
          continue;
        }
        const key = run.state.id * 3 + run.left;
        step.results[key] ??= outcomesOf(step, run.state, run.left, release);
        for (const { state, left, code, loss } of step.results[key])
          next.push({ state, left, loss, past: run.past.after(n, code) });
      }
      runs = distinct(next, (run) => (run.state.id * 3 + run.left) * 256 + (run.loss ? 255 : run.past.id));
    }
    return runs.map(({ state, left, loss, past }) => ({ state: marked(state), left, loss, worst: past.worst }));
  }
  const cleanly = (job, state, release) => cached(job.clean, state, () => submit(job, state, 0, release)[0]);

  function isDone(name, state, release) {
    const { tables } = state;
    const named = (role) => release.members.map((member) => tables[`${member}_${role}_${release.tag}`]);
    const done = {
      CREATE: () => release.members.every((member) => tables[member]),
      LOAD: () => named("NEW").every((table) => table?.owner === release.owner),
      SWITCH: () => liveIn(state) === release,
      BACK: () => liveIn(state) !== release && !named("BEFORE").some(Boolean),
      DISCARD: () => !named("NEW").some(Boolean),
      RETIRE: () => !named("BEFORE").some(Boolean),
      REPAIR: () => true,
    };
    return done[name]();
  }

  function brokenRule(job, { state, worst, loss }, release) {
    if (loss) return "a release is dropped";
    if (rules !== "all") return undefined;
    const live = liveIn(state);
    const repairs = () => releases.map((each) => cleanly(each.jobs.at(-1), state, each));
    if (!live && worst !== 16) return "the mix goes unsaid";
    if (worst === 16) return repairs().some((run) => run.worst === 0) ? undefined : "REPAIR does not help";
    if (String(register(state, "LIVE")) !== live.tag) return "the register names another release";
    if (worst > 4) return undefined;
    if (!isDone(job.name, state, release)) return "a failure passes for success";
    const again = cleanly(job, state, release);
    return again.worst > 4 || liveIn(again.state) !== live ? "a second run differs" : undefined;
  }

  const first = stateOf(Object.fromEntries(old.map((name) => [name, { owner: "old", count: 1, wasLive: true }])));
  // States with more failures to spare come first, so that each is searched once.
  const queues = [[{ state: first, left: 2, way: [] }], [], []];
  function* waiting() {
    for (const queue of queues) yield* queue;
  }
  const reached = new Map([[first, 2]]);
  for (const { state, left, way } of waiting()) {
    if (reached.get(state) > left) continue;
    for (const release of releases) {
      for (const job of release.jobs) {
        for (const run of left > 0 ? submit(job, state, left, release) : [cleanly(job, state, release)]) {
          const wayOn = () => [...way, `${job.name} ${release.owner}${"!".repeat(left - run.left)}`];
          const broken = brokenRule(job, run, release);
          if (broken) return { broken, way: wayOn() };
          if (reached.get(run.state) >= run.left) continue;
          reached.set(run.state, run.left);
          queues[2 - run.left].push({ state: run.state, left: run.left, way: wayOn() });
        }
      }
    }
  }
  // No state is a dead end: each release can still be made live from it.
  const onwards = (state) =>
    releases.flatMap((release) => release.jobs.map((job) => cleanly(job, state, release).state));
  for (const release of releases) {
    let stuck = queues.flat().filter(({ state }) => liveIn(state) !== release);
    for (let count = 0; count !== stuck.length; ) {
      count = stuck.length;
      const open = new Set(stuck.map(({ state }) => state));
      stuck = stuck.filter(({ state }) => onwards(state).every((next) => open.has(next)));
    }
    if (stuck.length > 0) return { broken: `${release.owner} cannot become live`, way: stuck[0].way };
  }
  return { states: reached.size };
}

const folders = new Map();
const [RATES, TREND, FACTORS] = ["D04R1QX", "D04R1TR", "D04R1SF"];
async function release(name, cohorts, members) {
  const config = { name, cohorts, tables: [{ id: "dav2004r-1st", interest: [] }], formats: ["csv", "mainframe"] };
  return releaseIn(await cached(folders, name + cohorts, () => built([], config)), name, members);
}

test.each([
  ["the same tables, from an empty database", "1965-1966", [RATES, TREND], []],
  ["equal numbers, after older jobs", "1965", [RATES, TREND], [RATES, TREND]],
  ["other tables, after older jobs", "1965-1966", [RATES, FACTORS], [RATES]],
])("no sequence of jobs breaks a rule, for two releases with %s", async (_, cohorts, members, old) => {
  const { states, ...fault } = search(
    [await release("A", "1965", [RATES, TREND]), await release("B", cohorts, members)],
    old,
  );
  expect(fault).toEqual({});
  expect(states).toBeGreaterThan(500);
});

test("the search finds that the jobs of format 2 can drop the only whole release", () => {
  const members = [RATES, TREND];
  const older = releaseIn(join(ROOT, "test/fixtures/format-2/release"), "A", members, JOBS.slice(0, -1));
  expect(search([older], members, "loss")).toEqual({
    broken: "a release is dropped",
    way: ["LOAD A", "SWITCH A!!", "RETIRE A"],
  });
});
