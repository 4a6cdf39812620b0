import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import type { ServiceOptions } from '../../src/services/options.js';
import { createServices } from '../../src/services/services.js';
import { Session } from '../../src/services/session/session.js';
import { SessionRecord } from '../../src/services/session/session-record.js';
import type { Visit } from '../../src/services/visit.js';
import { makeSite } from '../support/site.js';

export type Jar = Record<string, string | undefined>;

/** The services without a server. `twin` opens them again, as another process would. */
export async function openServices(
  options: ServiceOptions<unknown> = {},
  runtimePath = path.join(makeSite(), 'runtime'),
  id: string = randomUUID(),
) {
  const warnings: string[] = [];
  const log = { warn: (details: unknown, message?: string) => void warnings.push(message ?? String(details)) };
  const services = await createServices(options, { id, runtimePath, log });
  onTestFinished(() => services.store.close());
  const { cache, state, security } = services.components;
  return {
    ...services,
    id,
    runtimePath,
    warnings,
    cache: cache(),
    state: state(),
    security: security(),
    twin: () => openServices(options, runtimePath, id),
    /** The session as one request sees it, which sent what the jar holds now. */
    session: (jar: Jar) => new Session(new SessionRecord(services.sessions, visitWith(jar))),
  };
}

export function visitWith(jar: Jar): Visit {
  const sent = { ...jar };
  return {
    homeUrl: '/',
    cookie: (purpose) => sent[purpose],
    setCookie: (purpose, value) => void (jar[purpose] = value),
    removeCookie: (purpose) => void delete jar[purpose],
    guard() {},
    finishFirst: (work) => work,
  };
}
