const MASK = '••••••';

// Wider than it need be: a page that is pasted into a bug report had better hide too much than too little.
const SECRET_NAME =
  /pass(?!enger|ive|port|age)|pwd|secret|token|cookie|auth(?!or(?!i[sz]))|credential|session|csrf|xsrf|signature|(?:api|access|private|signing)[-_]?key|card[-_]?n|cv[cv]/i;

const URL_CREDENTIALS = /(?<=:\/\/)[^\s/?#'"]{1,512}(?=@)/g;
const PARAMETER = /(?<=[?&;])([\w.%[\]-]{1,128})=[^\s&;#"']+/g;
const QUOTED_VALUE =
  /(?<![\w$-])([\w$-]{1,64})(["']?\s{0,8}[:=]\s{0,8}(?:[\w.]{1,64}\s(?:\?\?|\|\|)\s)?)(["'`]).{1,512}?\3/g;

/** Text without the credentials and secret parameters of its URLs, or the values in `password: '…'` and the like. */
export function maskText(text: string): string {
  return text
    .replace(URL_CREDENTIALS, MASK)
    .replace(PARAMETER, (pair, name: string) => (SECRET_NAME.test(name) ? `${name}=${MASK}` : pair))
    .replace(QUOTED_VALUE, (whole, name: string, sign: string, quote: string) =>
      SECRET_NAME.test(name) ? name + sign + quote + MASK + quote : whole,
    );
}

export function maskField(name: string, value: string): string {
  return SECRET_NAME.test(name) ? MASK : maskText(value);
}
