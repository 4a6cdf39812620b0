// One slash, since browsers take `//host` and `/\host` for another site, and drop tabs and line breaks to get there.
// eslint-disable-next-line no-control-regex
const LOCAL = /^\/(?![/\\])[^\x00-\x1f\x7f\p{Surrogate}]*$/u;
/** It has to fit in a cookie. */
const LONGEST = 3_500;

/** Whether a URL is a path on this site, however a browser reads it. */
export function isLocalUrl(url: unknown): url is string {
  return (
    typeof url === 'string' && url.length <= LONGEST && LOCAL.test(url) && encodeURIComponent(url).length <= LONGEST
  );
}
