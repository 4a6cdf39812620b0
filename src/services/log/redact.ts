const HIDDEN = '[hidden]';
const SECRET_NAME = /passw(?:or)?d|passphrase|secret|cookie|authorization|csrf|(?:token|auth[_-]?key|api[_-]?key)$/i;
/** Passes most lines by without parsing them. */
const SUSPECT = /passw|passphrase|secret|cookie|authorization|csrf|token|key|@/i;
const URL_PASSWORD = /(:\/\/[^\s:/@]{0,256}:)[^\s/@]{1,256}@/g;
const PARAMETER = /(?<=^|[\s?&;])([\w.%[\]-]{1,128})=[^\s&;#"']*/g;

/** A JSON line of the log, without the values whose names mark them as secret: at any depth, and in URLs. */
export function redactLine(line: string): string {
  if (!SUSPECT.test(line)) return line;
  return `${JSON.stringify(JSON.parse(line), redact)}\n`;
}

function redact(name: string, value: unknown): unknown {
  if (SECRET_NAME.test(name)) return HIDDEN;
  if (typeof value !== 'string') return value;
  return value
    .replace(URL_PASSWORD, `$1${HIDDEN}@`)
    .replace(PARAMETER, (pair, key: string) =>
      SECRET_NAME.test(key.replace(/\]$|%5D$/i, '')) ? `${key}=${HIDDEN}` : pair,
    );
}
