const LEVELS: Record<number, string> = { 10: 'trace', 20: 'debug', 30: 'info', 40: 'warn', 50: 'error', 60: 'fatal' };
const LEFT_OUT = ['pid', 'hostname'];
// eslint-disable-next-line no-control-regex
const CONTROL = /[\x00-\x08\x0b-\x1f\x7f-\x9f]/g;

interface Entry {
  level: number;
  time?: number;
  msg?: unknown;
  reqId?: string;
  err?: { stack?: unknown };
}

/** A line of the log, taken apart. */
export interface LogEntry {
  level: string;
  /** The time of day. */
  clock: string;
  requestId: string | undefined;
  message: unknown;
  /** Whatever else the line holds. */
  fields: Record<string, unknown>;
  stack: string | undefined;
}

/** Reads one of pino's JSON lines. */
export function readLine(line: string): LogEntry {
  const { level, time, msg, reqId, ...rest } = JSON.parse(line) as Entry;
  const stack = typeof rest.err?.stack === 'string' ? rest.err.stack : undefined;
  const isShown = ([name]: [string, unknown]): boolean =>
    !LEFT_OUT.includes(name) && (name !== 'err' || stack === undefined);
  return {
    level: LEVELS[level] ?? String(level),
    clock: new Date(time ?? Date.now()).toTimeString().slice(0, 8),
    requestId: reqId,
    message: msg,
    fields: Object.fromEntries(Object.entries(rest).filter(isShown)),
    stack,
  };
}

/** One of pino's JSON lines, for a person at a terminal. */
export function readableLine(line: string): string {
  const { level, clock, requestId, message, fields, stack } = readLine(line);
  const details = Object.entries(fields).map(([name, value]) => `${name}=${JSON.stringify(value)}`);
  const head = [clock, level.padEnd(5), requestId && `[${requestId}]`, message, ...details];
  const text = head.filter(Boolean).join(' ') + (stack === undefined ? '' : `\n${stack}`);
  // What a visitor sent can neither pass for a line of its own nor drive the terminal.
  return `${text.replace(CONTROL, '\uFFFD').replaceAll('\n', '\n    ')}\n`;
}
