/** @import { Check } from './index.js' */

const FAILED = { error: 'message' };
const LABEL = /^[a-z\d](?:[a-z\d_-]{0,61}[a-z\d])?$/i;
const ATOM = /^[\w!#$%&'*+/=?^`{|}~-]+$/;
const SCHEME = /^([a-z][a-z\d+.-]*):\/\//i;

/** @type {Check<'email'>} */
export function checkEmail(value, { allowName, enableIDN }) {
  if (typeof value !== 'string') return FAILED;
  const address = (allowName && /^[^<>@\p{Cc}]*<([^<>]*)>$/u.exec(value)?.[1]) || value;
  const at = address.lastIndexOf('@');
  // The limits are those of RFC 5321.
  if (at < 1 || at > 64 || address.length > 254) return FAILED;
  const atoms = address.slice(0, at).split('.');
  const host = address.slice(at + 1);
  return atoms.every((atom) => ATOM.test(atom)) && !host.includes('_') && isHost(host, enableIDN) ? undefined : FAILED;
}

/** @type {Check<'url'>} */
export function checkUrl(value, { validSchemes, defaultScheme, enableIDN }) {
  if (typeof value !== 'string' || /[\s<>"\\\p{Cc}]/u.test(value)) return FAILED;
  const url = defaultScheme === undefined || SCHEME.test(value) ? value : `${defaultScheme}://${value}`;
  const [start = '', scheme = ''] = SCHEME.exec(url) ?? [];
  const [, host = '', port = 0] = /^([^/?#:]*)(?::(\d{1,5}))?(?:[/?#]|$)/.exec(url.slice(start.length)) ?? [];
  const isValid = validSchemes.includes(scheme.toLowerCase()) && isHost(host, enableIDN) && Number(port) < 2 ** 16;
  return isValid ? { value: url } : FAILED;
}

/**
 * @param {string} host
 * @param {boolean} [international]
 */
function isHost(host, international) {
  if (host.length > 253) return false;
  const labels = (international ? host.replace(/[\p{L}\p{M}\p{N}]/gu, 'a') : host).split('.');
  return labels.length > 1 && labels.every((label) => LABEL.test(label));
}
