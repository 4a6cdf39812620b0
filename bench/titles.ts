import { strictEqual } from 'node:assert';
import { createViews, Widget } from 'mullion/view';
import { inTurns, type Result, timeFor } from './measure.js';

/** Waits for its turn, and then reads and sets the title. */
class Titled extends Widget {
  number = 0;
  turn: Promise<void> | undefined = undefined;

  override async run(): Promise<string> {
    await this.turn;
    const before = this.page.title;
    this.page.title = `Title ${this.number}`;
    return before;
  }
}

export default async function (): Promise<Result[]> {
  const views = await createViews({ widgets: { Titled } });
  views.define('@layout', '<%= $page.title %>');
  views.define('@page', "<% turns.forEach((turn, number) => widget('Titled', { number, turn })) %>");

  const measure = (count: number, isReversed: boolean) => (milliseconds: number) =>
    timeFor(milliseconds, async () => {
      const starts: (() => void)[] = [];
      const turns = Array.from({ length: count }, () => new Promise<void>((start) => starts.push(start)));
      const page = views.render('@page', { turns }, { layout: '@layout' });
      for (const start of isReversed ? starts.reverse() : starts) start();
      strictEqual(String(await page), `Title ${count - 1}`);
    });

  const results = [];
  for (const isReversed of [false, true]) {
    const { many, few } = await inTurns({ many: measure(20_000, isReversed), few: measure(2_000, isReversed) });
    const order = isReversed ? 'last first' : 'in order';
    results.push({
      name: `time for a title set by 20,000 async widgets over 2,000, ${order}`,
      ratio: many / few,
      atMost: 14,
    });
  }
  return results;
}
