import { type AddressInfo, isIPv6, type Server } from 'node:net';
import { causedBy } from '../../core/errors.js';
import { environmentOf } from './env-file.js';
import { errors } from './errors.js';

/** How long requests in flight may take after a signal, which is within what most supervisors allow. */
export const GRACE_MS = 8_000;

const PROBLEMS: Record<string, string> = {
  EADDRINUSE: 'the port is in use. Choose another with --port.',
  EACCES: 'the port needs more privileges. Choose another with --port.',
  EADDRNOTAVAIL: 'this machine has no such address. Check --host and $HOST.',
};

export interface Address {
  port: number;
  host: string;
}

export function readAddress(options: Record<string, unknown>, folder = '.'): Address {
  const { PORT, HOST } = environmentOf(folder);
  const given = options as Record<string, string | undefined>;
  const { port = PORT || '3000', host = HOST || '127.0.0.1' } = given;
  if (/^\d+$/.test(port) && Number(port) <= 65_535) return { port: Number(port), host };
  throw errors.MULLION_BAD_USAGE(`The port must be a number from 0 to 65535, but is "${port}".`);
}

export async function explainListening(listening: Promise<unknown>, { host, port }: Address): Promise<void> {
  await listening.catch((error: NodeJS.ErrnoException) => {
    if (error.syscall === undefined) throw error;
    throw causedBy(errors.MULLION_CANNOT_LISTEN(`${host}:${port}`, PROBLEMS[error.code ?? ''] ?? error.message), error);
  });
}

export function urlOf(server: Server, { host }: Address): string {
  return `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}

export function signal(): Promise<unknown> {
  return new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
}
