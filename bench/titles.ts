import { strictEqual } from 'node:assert';
import { createViews, Widget } from 'mullion/view';
import { type Result, timeEachAsync } from './measure.js';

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

  const render = async (count: number, isReversed: boolean): Promise<void> => {
    const starts: (() => void)[] = [];
    const turns = Array.from({ length: count }, () => new Promise<void>((start) => starts.push(start)));
    const page = views.render('@page', { turns }, { layout: '@layout' });
    for (const start of isReversed ? starts.reverse() : starts) start();
    strictEqual(String(await page), `Title ${count - 1}`);
  };

  const results = [];
  for (const isReversed of [false, true]) {
    const { many, few, ten } = await timeEachAsync({
      many: () => render(20_000, isReversed),
      few: () => render(2_000, isReversed),
      // One small page dies in V8's young generation. Ten at once give the garbage collector what the large one does.
      ten: () => Promise.all(Array.from({ length: 10 }, () => render(2_000, isReversed))),
    });
    const name = `a title set by 20,000 async widgets, ${isReversed ? 'last first' : 'in order'}: time over`;
    results.push(
      { name: `${name} 2,000`, ratio: many / few, atMost: 14 },
      { name: `${name} ten of 2,000`, ratio: many / ten, atMost: 1.4 },
    );
  }
  return results;
}
