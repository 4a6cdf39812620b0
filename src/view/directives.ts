import { awaitedLater } from '../core/maybe-promise.js';
import type { OwnDirective } from './call.js';
import { fragment } from './fragments.js';
import { runBody, runView, whenJoined } from './run.js';
import { defer } from './stream/defer.js';

const include: OwnDirective = {
  prints: true,
  run: (call, name: string, data?: object) => call.include(name, data),
};

/** The directives that need nothing but views. */
export const viewDirectives: Record<string, OwnDirective> = {
  include,
  'this.renderPartial': include,
  fragment,
  defer,
  includeAsync: {
    prints: true,
    run(call, name: string, data?: object) {
      const frame = call.frameFor(name, data);
      return whenJoined(runView(frame), frame.place);
    },
  },
  capture: { run: (call, body: unknown) => call.capture(body).toString() },
  captureAsync: {
    run(call, body: unknown) {
      const place = call.place.part();
      return awaitedLater(whenJoined(runBody(call.frame, place, body, []), place).then(String));
    },
  },
  output: {
    prints: 'raw',
    run(call, value: unknown) {
      if (call.usage === 'statement') return value;
      call.frame.render.out.putRaw('', value, call.frame);
      return undefined;
    },
  },
};
