// Wider than it need be: a log or a page that is pasted into a bug report had better hide too much than too little.
const SECRET_NAME =
  /(?<!by|com)pass(?!enger|ive|port|age|ed|ing)|pwd|secret|token|cookie|auth(?!or(?!i[sz]))|credential|session|csrf|xsrf|signature|(?:api|access|private|signing)[-_]?key|card[-_]?n|cv[cv]/i;

const URL_CREDENTIALS = /(?<=:\/\/)[^\s/?#'"]{1,512}(?=@)/g;
const PARAMETER = /(?<=^|[\s?&;])([\w.%[\]-]{1,128})=[^\s&;#"'`]+/g;
const QUOTED_VALUE =
  /(?<![\w$-])([\w$-]{1,64})(["']?\s{0,8}[:=]\s{0,8}(?:[\w.]{1,64}\s(?:\?\?|\|\|)\s)?)(["'`]).{1,512}?\3/g;

const MASK_ON_PAGES = '••••••';
const MASK_IN_LOGS = '[hidden]';

/** Text without the credentials and secret parameters of its URLs, or the values in `password: '…'` and the like. */
export function maskText(text: string, mask = MASK_ON_PAGES): string {
  return text
    .replace(URL_CREDENTIALS, mask)
    .replace(PARAMETER, (pair, name: string) => (SECRET_NAME.test(name) ? `${name}=${mask}` : pair))
    .replace(QUOTED_VALUE, (whole, name: string, sign: string, quote: string) =>
      SECRET_NAME.test(name) ? name + sign + quote + mask + quote : whole,
    );
}

export function maskField<Value>(name: string, value: Value, mask = MASK_ON_PAGES): Value | string {
  if (SECRET_NAME.test(name)) return mask;
  return typeof value === 'string' ? maskText(value, mask) : value;
}

/** A JSON line of the log, masked at any depth. Most lines pass without being parsed. */
export function maskLine(line: string): string {
  if (!line.includes('@') && !SECRET_NAME.test(line)) return line;
  return `${JSON.stringify(JSON.parse(line), (name, value: unknown) => maskField(name, value, MASK_IN_LOGS))}\n`;
}
