import { isRawJsonInScript } from './choose-ejs.js';
import type { OutputFlow, ProbeFlow } from './flow.js';
import type { Trail } from './span.js';
import { inValue, type Origin, type State } from './state.js';

// A <script> or <style> that a template's own text opens gets the page's nonce, unless a value could decide what it runs.

export function takesNonce(element: string): boolean {
  return element === 'script' || element === 'style';
}

/** Whether an attribute says where a script's code comes from. Inside SVG, that is its `href`. */
export function isSource(element: string, attribute: string): boolean {
  return element === 'script' && /^(?:src|(?:xlink:)?href)$/.test(attribute);
}

/** What follows a slash, a colon, and any other character. A `?` or `#` ends the origin wherever it stands. */
const NEXT: Record<Origin, [slash: Origin, colon: Origin, other: Origin]> = {
  start: ['slash', 'word', 'word'],
  word: ['fixed', 'scheme', 'word'],
  scheme: ['schemeSlash', 'opaque', 'opaque'],
  slash: ['beforeHost', 'fixed', 'fixed'],
  schemeSlash: ['beforeHost', 'opaque', 'opaque'],
  beforeHost: ['beforeHost', 'host', 'host'],
  host: ['fixed', 'host', 'host'],
  opaque: ['opaque', 'opaque', 'opaque'],
  fixed: ['fixed', 'fixed', 'fixed'],
};

export function readOrigin(before: Origin, text: string): Origin {
  let origin = before;
  for (const character of text) {
    if (origin === 'fixed' || origin === 'opaque') break;
    if (/[\t\n\r]/.test(character) || (character <= ' ' && origin === 'start')) continue;
    if (character === '?' || character === '#') return 'fixed';
    origin = NEXT[origin][character === '/' || character === '\\' ? 0 : character === ':' ? 1 : 2];
  }
  return origin;
}

/** Notes what an output means for the script or style that it lands in. Returns the origin after it. */
export function passOutputInCode(state: State, output: OutputFlow, { code }: Trail): Origin | null {
  const { raw, call } = output;
  const { origin } = state;
  const isOwnUrl = origin === 'start' && (call === '$asset' || call === '$url');
  // After a single slash, a value is encoded so that it cannot name a host.
  const choosesOrigin = origin !== null && origin !== 'fixed' && origin !== 'slash';
  const isEscaped = !raw || (call === '$attrs' && isAmongAttributes(state)) || isRawJsonInScript(output, state);
  if (!isOwnUrl && (choosesOrigin || !isEscaped)) code?.facts.add('noNonce');
  // The home page's URL is a lone slash, and a second one would make a host of what follows.
  return isOwnUrl && call === '$url' ? 'beforeHost' : origin && 'fixed';
}

/** The function that is called here may have been written in another script, with another origin. */
export function passCallInCode(state: State, { writes }: ProbeFlow, { code }: Trail): void {
  if (writes === 'raw' || (writes === 'escaped' && state.mode !== 'rawText')) code?.facts.add('noNonce');
}

export function isAmongAttributes(state: State): boolean {
  return state.mode !== 'rawText' && !inValue(state);
}
