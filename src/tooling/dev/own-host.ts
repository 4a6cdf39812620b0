import { isIP } from 'node:net';

/**
 * Whether a Host header is one that no other website can have a browser send here. A site that points its own name
 * at this machine (DNS rebinding) can read whatever is served under that name.
 */
export function isOwnHost(header: string | undefined, allowed: readonly string[]): boolean {
  const [, v6, name = ''] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(header?.toLowerCase() ?? '') ?? [];
  return isIP(v6 ?? name) !== 0 || /(?:^|\.)localhost$/.test(name) || (name !== '' && allowed.includes(name));
}

export const FOREIGN_HOST = 'The development tools answer on localhost only. Add a name with --allow-host NAME.\n';
