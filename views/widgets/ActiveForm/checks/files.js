/** @import { Check, CheckOptions } from './index.js' */
import { isEmpty } from './values.js';

/**
 * An upload on the server, or a `File` in the browser. A visitor can send an object with a name and a size, but not
 * one with a method.
 * @param {unknown} value
 * @returns {value is { name: string, type: string, size: number }}
 */
function isFile(value) {
  return typeof value === 'object' && value !== null && 'stream' in value && typeof value.stream === 'function';
}

/** @type {Check<'file'>} */
export function checkFile(value, options) {
  const { minFiles, maxFiles } = options;
  const files = isEmpty(value) ? [] : Array.isArray(value) ? value : [value];
  if (!files.every(isFile)) return { error: 'message' };
  if (files.length > maxFiles) return { error: 'tooMany' };
  if (files.length < minFiles) return { error: files.length === 0 ? 'uploadRequired' : 'tooFew' };
  const error = files.map((file) => faultOf(file, options)).find((fault) => fault !== undefined);
  if (error !== undefined) return { error };
  return { value: maxFiles === 1 ? (files[0] ?? null) : files };
}

/**
 * @param {{ name: string, type: string, size: number }} file
 * @param {CheckOptions['file']} options
 */
function faultOf({ name, type, size }, { extensions, mimeTypes, minSize = 0, maxSize = Infinity }) {
  if (size > maxSize) return 'tooBig';
  if (size < minSize) return 'tooSmall';
  const hasExtension = (/** @type {string} */ extension) => name.toLowerCase().endsWith(`.${extension}`);
  if (extensions.length > 0 && !extensions.some(hasExtension)) return 'wrongExtension';
  // A browser sends a file of unknown type as this.
  const sent = type.toLowerCase() || 'application/octet-stream';
  const hasType = (/** @type {string} */ wanted) =>
    wanted.endsWith('/*') ? sent.startsWith(wanted.slice(0, -1)) : sent === wanted;
  return mimeTypes.length > 0 && !mimeTypes.some(hasType) ? 'wrongMimeType' : undefined;
}
