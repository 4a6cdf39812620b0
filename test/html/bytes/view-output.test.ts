import fc from 'fast-check';
import { expect, test } from 'vitest';
import { slabWith } from '../../../src/html/bytes/slab.js';
import { StaticText } from '../../../src/html/bytes/static-text.js';
import { forKeeping, ViewOutput } from '../../../src/html/bytes/view-output.js';
import { escapeText } from '../../../src/html/escape-text.js';
import { PinnedOrigin } from '../../../src/html/html.js';

const origin = new PinnedOrigin(undefined, (error) => error);

const stringOf = (unit: fc.Arbitrary<string>) =>
  fc
    .tuple(fc.string({ unit, maxLength: 30 }), fc.constantFrom(1, 1, 1, 3, 40, 300))
    .map(([text, times]) => text.repeat(times));
const whole = stringOf(
  fc.oneof(fc.constantFrom(...'a<>&"\'%;=?\0\x7fж中😀'), fc.string({ unit: 'binary', maxLength: 1 })),
);
const broken = stringOf(fc.constantFrom('a', '<', '\ud83d', '\ude00'));

test('outputs that write in turns hold what joining strings would give, and nothing of the memory round them', () => {
  const step = fc.record({
    output: fc.nat(3),
    action: fc.constantFrom('print', 'print', 'raw', 'nest', 'undo', 'take'),
    before: whole,
    value: fc.oneof({ weight: 4, arbitrary: whole }, broken),
  });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 40, size: 'max' }), (steps) => {
      const fresh = () => ({ out: new ViewOutput(), text: '' });
      const open = [fresh(), fresh(), fresh(), fresh()];
      const closed = [];
      for (const { output, action, before, value } of steps) {
        // Bytes that are no UTF-8, and that read as a NaN, wherever nothing has been written yet.
        const slab = slabWith(1);
        slab.bytes.fill(0xff, slab.free);
        const own = open[output];
        const { out } = own;
        if (action === 'print') {
          out.print(new StaticText(before), value, origin);
          own.text += before + escapeText(value);
        } else if (action === 'raw') {
          out.printRaw(new StaticText(before), value, origin);
          own.text += before + value;
        } else if (action === 'nest') {
          const [inner] = open.splice((output + 1) % 4, 1, fresh());
          out.append(inner.out.close());
          own.text += inner.text;
          closed.push(inner);
        } else if (action === 'undo') {
          const checkpoint = out.checkpoint();
          out.print(new StaticText(before), value, origin);
          out.rollBack(checkpoint);
        } else {
          const { partCount, unsealed } = out;
          out.print(new StaticText(before), value, origin);
          closed.push({ out: out.takeSince(partCount, unsealed, 0), text: before + escapeText(value) });
        }
      }
      for (const { out } of open) out.close();
      for (const { out, text } of [...open, ...closed]) {
        expect(out.toBuffer().equals(Buffer.from(text))).toBe(true);
        expect(String(forKeeping(out)).toWellFormed()).toBe(text.toWellFormed());
        expect(out.isEmpty).toBe(text.trim() === '');
      }
    }),
    { seed: 2, numRuns: 300 },
  );
});

test('each special character is escaped wherever it stands in a value of any length', () => {
  const out = new ViewOutput();
  let expected = '';
  for (const special of '&<>"\'') {
    for (let length = 1; length < 40; length++) {
      for (let at = 0; at < length; at++) {
        const value = 'x'.repeat(at) + special + 'ж'.repeat(length - at - 1);
        out.print(new StaticText(''), value, origin);
        expected += escapeText(value);
      }
    }
  }
  expect(String(out.close())).toBe(expected);
});

test('changing the bytes that toBuffer gave changes no markup', () => {
  const out = new ViewOutput();
  out.write('kept');
  out.close().toBuffer().fill(0);
  expect(String(out)).toBe('kept');
});
