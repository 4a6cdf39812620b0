/** How V8 quotes each kind of generated code in a message, and what the template has in its place. */
const SPELLINGS: [RegExp, string][] = [
  [/\(\(\$\$d\.[^\s()]+ && \$\$d\) \|\| \{[^{}]*\}\)\./g, ''],
  [/\(\$\$d\.([^\s()]+) \?\? \$\$f\.\w+(?:\(\.\.\.\))?\)/g, '$1'],
  [/\(\$\$([a-zA-Z]+)\d+\(\.\.\.\) \?\? \$\$f\.\w+\(\.\.\.\)\)/g, '$$$1'],
  [/\(\(\(([^\s()]+) === undefined\) && .*?\) , \1\)/g, '$1'],
  [/^\$\$f\.\w+ /, 'This value '],
  [/\$\$global_(\w*)_\d+/g, '$$$1'],
  [/\$\$f\.resume\(\.\.\.\)/g, '(await …)'],
  [/\$\$this([a-zA-Z]+)\d+(?=\()/g, 'this.$1'],
  [/\$\$([a-zA-Z_]+)\d+(?=\()/g, '$1'],
  [/\$\$\w+(?:\.\w+)*(?:\(\.\.\.\))?/g, '(intermediate value)'],
  [/(?:\(intermediate value\)){2,}/g, '(intermediate value)'],
];

const QUOTES_CODE = /\bis not (?:a function|a constructor|(?:async )?iterable)|^Cannot destructure/;

/** Rewords an error whose message quotes compiled code, such as "… is not a function". */
export function putInOwnWords(error: unknown): void {
  if (!(error instanceof TypeError)) return;
  const { message, stack } = error;
  if (!QUOTES_CODE.test(message) || !/\$\$[a-z]/i.test(message)) return;
  const reworded = SPELLINGS.reduce((text, [pattern, spelling]) => text.replace(pattern, spelling), message);
  Reflect.set(error, 'message', reworded);
  Reflect.set(
    error,
    'stack',
    stack?.replace(message, () => reworded),
  );
}
