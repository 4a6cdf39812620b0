import { fromBytes, Html, type Origin, type Part } from '../html.js';
import { type Escaper, type Report, StringOutput } from '../output.js';
import { ByteBuffer } from './byte-buffer.js';
import type { StaticText } from './static-text.js';
import { startsWithSlash } from './utf8.js';

/** A position in an output: after some parts, and some bytes of what follows them. */
type Mark = [parts: number, bytes: number];

/** What an output held at one moment. */
export interface Checkpoint {
  /** The parts from this index on may still change, because they are in a group. */
  from: number;
  parts: Part[];
  waitCount: number;
  groups: Mark[] | null;
}

/** Markup below this size that leaves a render is copied out, since keeping it would keep its whole slab. */
const SMALL = 4_096;

/**
 * What a template writes to. The `print` methods take the static text before a value along with it, so that a template
 * makes one call for each output.
 */
export class ViewOutput extends ByteBuffer {
  /** Where each open group starts. */
  declare private groups: Mark[] | null;
  /** Set while the open `<script>` or `<style>` tag has attributes from a value that rule out a nonce. */
  declare withholdsNonce: boolean;

  constructor() {
    super();
    this.groups = null;
    this.withholdsNonce = false;
  }

  get partCount(): number {
    return this.parts === null ? 0 : this.parts.length;
  }

  get waitCount(): number {
    return this.waits === null ? 0 : this.waits.length;
  }

  print(before: StaticText, value: unknown, origin: Origin): void {
    if (typeof value === 'string') return this.writeBoth(before, value);
    if (typeof value === 'number') return this.writeBoth(before, `${value}`);
    this.writeStatic(before);
    if (value instanceof ViewOutput && value.parts === null && value.waiting === null) this.copyRange(value);
    else this.put(value, origin);
  }

  printRaw(before: StaticText, value: unknown, origin: Origin): void {
    this.writeStatic(before);
    this.putRaw(value, origin);
  }

  printEscaped(before: StaticText, value: unknown, escape: Escaper, report: Report, origin: Origin): void {
    this.writeStatic(before);
    this.putEscaped(value, escape, report, origin);
  }

  /** As `printEscaped`, for an escaper that treats every string and number as text. */
  printValue(before: StaticText, value: unknown, escape: Escaper, report: Report, origin: Origin): void {
    if (typeof value === 'string' || typeof value === 'number') this.writeBoth(before, `${value}`);
    else this.printEscaped(before, value, escape, report, origin);
  }

  /** As `printEscaped`, for one that treats as text every string that starts with a slash. */
  printUrl(before: StaticText, value: unknown, escape: Escaper, report: Report, origin: Origin): void {
    if (typeof value === 'string' && startsWithSlash(value)) this.writeBoth(before, value);
    else this.printEscaped(before, value, escape, report, origin);
  }

  openGroup(): void {
    (this.groups ??= []).push([this.partCount, this.unsealed]);
  }

  protected takeGroup(): Html {
    const [parts, bytes] = this.groups?.pop() ?? [0, 0];
    if (parts !== this.partCount) return this.cut(parts, bytes);
    const group = new Html(this.slab.bytes.toString('utf8', this.start + bytes, this.at));
    this.at = this.start + bytes;
    return group;
  }

  /** Removes and returns all that was written, and waited for, since `partCount`, `unsealed` and `waitCount` were these. */
  takeSince(parts: number, bytes: number, waits: number, failsInOrder = false): Html {
    const taken = this.cut(parts, bytes);
    for (const work of this.waits?.splice(waits) ?? []) taken.waitFor(work);
    if (waits === 0) this.waits = null;
    // Whatever failed may have been in the middle of a tag.
    this.groups = null;
    this.withholdsNonce = false;
    return taken.close(failsInOrder);
  }

  checkpoint(): Checkpoint {
    this.seal();
    const { groups, waitCount } = this;
    const from = groups?.[0]?.[0] ?? this.partCount;
    return { from, parts: this.parts?.slice(from) ?? [], waitCount, groups: groups && [...groups] };
  }

  /** Forgets what was written since the checkpoint. */
  rollBack({ from, parts, waitCount, groups }: Checkpoint): void {
    this.at = this.start;
    (this.parts ??= []).splice(from, Infinity, ...parts);
    if (this.parts.length === 0) this.parts = null;
    if (this.waits !== null) this.waits.length = waitCount;
    this.groups = groups;
  }

  private cut(parts: number, bytes: number): StringOutput {
    this.seal();
    const taken = new StringOutput();
    const after = this.parts?.splice(parts) ?? [];
    if (bytes > 0) {
      const shared = after[0] as Buffer;
      this.parts!.push(shared.subarray(0, bytes));
      after[0] = shared.subarray(bytes);
    }
    if (this.parts?.length === 0) this.parts = null;
    taken.parts = after;
    return taken;
  }
}

/** Complete markup in a form that is cheap to keep. */
export function forKeeping(markup: Html): Html {
  const isSmall = markup instanceof ViewOutput && markup.parts === null && markup.unsealed < SMALL;
  return isSmall ? fromBytes(Buffer.from(markup.last)) : markup;
}
