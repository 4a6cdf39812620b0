import { partialMark } from './partial-marks.js';
import { readUrl, startUrl, type UrlState } from './url-lexer.js';

/** A position in CSS. */
export interface StyleState {
  kind: 'style';
  mode: 'code' | '"' | "'" | 'comment' | 'url';
  /** The position in the URL, inside `url()` with or without quotes. */
  url: UrlState | null;
  /** Nothing of the present declaration has been written. */
  fresh: boolean;
  /** The start of a token that the next text may continue. */
  pending: string;
}

export const START_STYLE: StyleState = { kind: 'style', mode: 'code', url: null, fresh: true, pending: '' };

const SIGNIFICANT = {
  code: /\\[^]?|\/\*|url\(|["']/gi,
  '"': /\\[^]?|["\n\r\f]/g,
  "'": /\\[^]?|['\n\r\f]/g,
  comment: /\*\//g,
  url: /\\[^]?|["')]/g,
};

export function readStyle(before: StyleState, more: string): StyleState {
  const text = before.pending + more;
  const state = { ...before, pending: '' };
  for (let index = 0; index < text.length;) {
    const pattern = SIGNIFICANT[state.mode];
    pattern.lastIndex = index;
    const token = pattern.exec(text);
    const run = text.slice(index, token?.index);
    if (state.url !== null) state.url = { ...readUrl(state.url, run, () => undefined), seen: '' };
    else if (state.mode === 'code' && run.trim() !== '') state.fresh = run.trimEnd().endsWith(';');
    if (token === null) {
      if (state.mode === 'code') state.pending = partialMark(run, '/*', 'url(');
      else if (state.mode === 'comment') state.pending = partialMark(run, '*/');
      break;
    }
    index = pattern.lastIndex;
    readToken(state, token[0]);
  }
  return state;
}

function readToken(state: StyleState, token: string): void {
  if (token === '\\') state.pending = token;
  else if (token.startsWith('\\')) state.fresh = false;
  else if (token === '/*') state.mode = 'comment';
  else if (state.mode === 'code') {
    state.fresh = false;
    state.mode = token === '"' || token === "'" ? token : 'url';
    if (state.mode === 'url') state.url = startUrl('image');
  } else if (state.mode === 'url' && (token === '"' || token === "'")) {
    if (state.url?.phase === 'start') state.mode = token;
  } else {
    state.mode = 'code';
    state.url = null;
  }
}
