import { sharedLines } from './line-diff.js';

const LINE_END = /\r\n?|\n/g;

/** A text with LF line endings, saved as another file is: in its encoding, with its byte-order mark and line endings. */
export function savedLike(model: Buffer, text: string): Buffer {
  const mark = model.toString('hex', 0, 2);
  const isUtf16 = mark === 'fffe' || mark === 'feff';
  const swapped = (bytes: Buffer): Buffer => (mark === 'feff' ? Buffer.from(bytes).swap16() : bytes);
  const encoding = isUtf16 ? 'utf16le' : 'utf8';
  const written = swapped(model).toString(encoding);
  const bom = written.startsWith('\uFEFF') ? '\uFEFF' : '';
  return swapped(Buffer.from(bom + withEndingsOf(written.slice(bom.length), text), encoding));
}

/** In a file with mixed endings, each line that stays keeps its own, and a new line gets the commonest. */
function withEndingsOf(model: string, text: string): string {
  const endings = model.match(LINE_END) ?? [];
  const count = (ending: string): number => endings.filter((each) => each === ending).length;
  const [usual] = ['\n', '\r\n', '\r'].sort((a, b) => count(b) - count(a)) as [string];
  if (count(usual) === endings.length) return text.replaceAll('\n', usual);

  const lines = text.split('\n');
  const kept = sharedLines(lines, model.split(LINE_END));
  return lines.reduce((saved, line, index) => {
    const ending = endings[kept.get(index - 1) ?? -1] ?? usual;
    // A CR, then an empty line that ends in LF, would be read as one CRLF.
    return saved + (ending === '\n' && lines[index - 1] === '' && saved.endsWith('\r') ? '\r' : ending) + line;
  });
}
