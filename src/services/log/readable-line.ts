const LEVELS: Record<number, string> = { 10: 'trace', 20: 'debug', 30: 'info', 40: 'warn', 50: 'error', 60: 'fatal' };
const LEFT_OUT = ['pid', 'hostname'];
// eslint-disable-next-line no-control-regex
const CONTROL = /[\x00-\x08\x0b-\x1f\x7f-\x9f]/g;

interface Entry {
  level: number;
  time: number;
  msg?: unknown;
  reqId?: string;
  err?: { stack?: unknown };
}

/** One of pino's JSON lines, for a person at a terminal. */
export function readableLine(line: string): string {
  const { level, time, msg, reqId, ...rest } = JSON.parse(line) as Entry;
  const stack = typeof rest.err?.stack === 'string' ? rest.err.stack : undefined;
  const details = Object.entries(rest)
    .filter(([name]) => !LEFT_OUT.includes(name) && (name !== 'err' || stack === undefined))
    .map(([name, value]) => `${name}=${JSON.stringify(value)}`);
  const clock = new Date(time).toTimeString().slice(0, 8);
  const head = [clock, (LEVELS[level] ?? String(level)).padEnd(5), reqId && `[${reqId}]`, msg, ...details];
  const text = head.filter(Boolean).join(' ') + (stack === undefined ? '' : `\n${stack}`);
  // What a visitor sent can neither pass for a line of its own nor drive the terminal.
  return `${text.replace(CONTROL, '\uFFFD').replaceAll('\n', '\n    ')}\n`;
}
