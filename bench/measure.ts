/** One comparison between things that were measured in the same run. */
export interface Result {
  name: string;
  /** Of the medians. */
  ratio: number;
  atMost?: number;
  atLeast?: number;
  /** Of each side's best batch, which leaves out most of the garbage collection and of the machine's noise. */
  best?: number;
  bestAtLeast?: number;
}

const WARM_UP_MS = 300;
const TURN_MS = 60;
const TURNS = 15;

function callsIn(milliseconds: number, task: () => unknown): number {
  let calls = 0;
  for (const end = performance.now() + milliseconds; performance.now() < end; calls++) task();
  return calls;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}

/** Microseconds for one call of each task: the median of several turns, so that a noisy moment hits all alike. */
export function timeEach<Name extends string>(tasks: Record<Name, () => unknown>): Record<Name, number> {
  const runs = Object.entries<() => unknown>(tasks).map(([name, task]) => {
    const calls = Math.ceil((callsIn(WARM_UP_MS, task) * TURN_MS) / WARM_UP_MS);
    return { name, task, calls, times: [] as number[] };
  });
  for (let turn = 0; turn < TURNS; turn++) {
    for (const { task, calls, times } of runs) {
      const start = performance.now();
      for (let call = 0; call < calls; call++) task();
      times.push(((performance.now() - start) * 1000) / calls);
    }
  }
  return Object.fromEntries(runs.map(({ name, times }) => [name, median(times)])) as Record<Name, number>;
}

/** Microseconds for one call of a task that may wait, over a stretch of time. */
export async function timeFor(milliseconds: number, task: () => unknown): Promise<number> {
  const start = performance.now();
  let calls = 0;
  for (const end = start + milliseconds; performance.now() < end; calls++) await task();
  return ((performance.now() - start) * 1000) / calls;
}

type Measurements<Name extends string> = Record<Name, (milliseconds: number) => Promise<number>>;

/** The median of each measurement, as `everyTurn` takes them. */
export async function inTurns<Name extends string>(measurements: Measurements<Name>): Promise<Record<Name, number>> {
  const all = Object.entries<number[]>(await everyTurn(measurements));
  return Object.fromEntries(all.map(([name, values]) => [name, median(values)])) as Record<Name, number>;
}

/** How many times as fast as a peer Mullion is, from the times that each took. */
export function speedOver(peer: number[], own: number[]): Pick<Result, 'ratio' | 'best'> {
  return { ratio: median(peer) / median(own), best: Math.min(...peer) / Math.min(...own) };
}

/** Takes each measurement in several turns, after one to warm up. BENCH_TIMES=1 prints the medians. */
export async function everyTurn<Name extends string>(
  measurements: Measurements<Name>,
  { turns = TURNS, turnMs = TURN_MS } = {},
): Promise<Record<Name, number[]>> {
  const runs = Object.entries<(milliseconds: number) => Promise<number>>(measurements).map(([name, measure]) => ({
    name,
    measure,
    values: [] as number[],
  }));
  for (const { measure } of runs) await measure(Math.max(WARM_UP_MS, turnMs));
  for (let turn = 0; turn < turns; turn++) for (const { measure, values } of runs) values.push(await measure(turnMs));
  if (process.env.BENCH_TIMES)
    console.error(Object.fromEntries(runs.map(({ name, values }) => [name, median(values)])));
  return Object.fromEntries(runs.map(({ name, values }) => [name, values])) as Record<Name, number[]>;
}

/** As `timeEach`, for tasks that may return a promise. Each call is awaited, so all of them pay for that alike. */
export function timeEachAsync<Name extends string>(tasks: Record<Name, () => unknown>): Promise<Record<Name, number>> {
  const measurements = Object.entries<() => unknown>(tasks).map(([name, task]) => [
    name,
    (ms: number) => timeFor(ms, task),
  ]);
  return inTurns(Object.fromEntries(measurements) as Record<Name, (milliseconds: number) => Promise<number>>);
}
