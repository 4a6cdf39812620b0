import { Readable } from 'node:stream';
import { awaitedLater } from '../../core/maybe-promise.js';
import { Html, whenComplete } from '../../html/html.js';
import { modulesRound } from '../files/view-module.js';
import { Frame, plainScope } from '../rendering/frame.js';
import type { Place } from '../rendering/place.js';
import { runView } from '../rendering/run.js';
import { Stream } from './stream.js';
import { PageWriter } from './writer.js';

/**
 * Runs a view, and gives its bytes as they become ready. What fails before the first of them is thrown; what fails
 * after goes to `onError`.
 */
export async function streamPage(frame: Frame, inOrder: boolean, onError: (error: unknown) => void): Promise<Readable> {
  const { render, place: top } = frame;
  const { signal } = render;
  const stream = (render.stream = new Stream(inOrder, (error) => render.isAbandonedWith(error) || onError(error)));
  const left = new Promise<never>((_, reject) => {
    const check = (): unknown => render.isAbandoned && reject(signal.reason as Error);
    signal.addEventListener('abort', check);
    check();
  });
  void awaitedLater(left);

  const page = runView(frame);
  stream.watch(page);
  const deadline = render.startDeadline();
  const partialError = async (place: Place): Promise<Html> => {
    const views =
      frame.view.template.syntax === 'html'
        ? render.searchPath.each(['system/partial-error'], modulesRound(frame.scope.module))
        : [];
    for (const [view, module] of views) {
      try {
        const scope = plainScope(module);
        return await deadline.race(
          Promise.resolve(whenComplete(runView(new Frame(view, {}, scope, place)))),
          () => undefined,
        );
      } catch (error) {
        stream.log(error);
      }
    }
    return new Html('');
  };

  const chunks = new PageWriter({ stream, top, deadline, left, partialError }).chunks(page);
  const first = await chunks.next().catch((error: unknown) => {
    deadline.cancel();
    throw error;
  });
  async function* all(): AsyncGenerator<Buffer> {
    yield first.value as Buffer;
    try {
      yield* chunks;
    } catch (error) {
      if (!render.isAbandoned) throw error;
    }
  }
  return Readable.from(all(), { objectMode: false }).once('close', () => deadline.cancel());
}
