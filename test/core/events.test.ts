import { expect, it } from 'vitest';
import { Emitter } from '../../src/core/events.js';

const newEvent = () => ({ handled: false, isValid: true, seen: [] as string[] });
const note = (name: string) => (event: any) => void event.seen.push(name);

it('calls handlers in order, and waits only for one that waits', async () => {
  const emitter = new Emitter<any>().on('a', note('one')).on('a', note('two'));
  expect(emitter.trigger('a', newEvent())).toBeUndefined();
  emitter.on('a', (event) => Promise.resolve(event).then(note('late'))).on('a', note('last'));
  const event = newEvent();
  await emitter.trigger('a', event);
  expect(event.seen).toEqual(['one', 'two', 'late', 'last']);
});

it.each([
  [(event: any) => void (event.handled = true), true],
  [(event: any) => void (event.isValid = false), false],
  [async () => false, false],
])('lets a handler stop the rest: %#', async (stop, isValid) => {
  const event = newEvent();
  await new Emitter<any>().on('a', stop).on('a', note('never')).trigger('a', event);
  expect(event).toMatchObject({ seen: [], isValid });
});

it('attaches and detaches a behavior, even while its event is under way', () => {
  const emitter = new Emitter<any>();
  const counter = {
    count: 0,
    events: () => ({
      a(this: any) {
        this.count++;
        detach();
      },
    }),
  };
  const detach = emitter.attachBehavior(counter);
  emitter.on('a', note('other'));
  const event = newEvent();
  emitter.trigger('a', event);
  emitter.trigger('a', event);
  expect([counter.count, event.seen]).toEqual([1, ['other', 'other']]);
});
