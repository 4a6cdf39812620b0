/** One comparison between things that were measured in the same run. */
export interface Result {
  name: string;
  ratio: number;
  atMost?: number;
  atLeast?: number;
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

/** As `timeEach`, for tasks that may return a promise. Each call is awaited, so all of them pay for that alike. */
export async function timeEachAsync<Name extends string>(
  tasks: Record<Name, () => unknown>,
): Promise<Record<Name, number>> {
  const runs = Object.entries<() => unknown>(tasks).map(([name, task]) => ({ name, task, times: [] as number[] }));
  for (let turn = -1; turn < TURNS; turn++) {
    for (const { task, times } of runs) {
      const start = performance.now();
      let calls = 0;
      for (const end = start + (turn < 0 ? WARM_UP_MS : TURN_MS); performance.now() < end; calls++) await task();
      if (turn >= 0) times.push(((performance.now() - start) * 1000) / calls);
    }
  }
  return Object.fromEntries(runs.map(({ name, times }) => [name, median(times)])) as Record<Name, number>;
}
