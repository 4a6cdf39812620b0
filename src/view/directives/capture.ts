import { awaitedLater } from '../../core/maybe-promise.js';
import { checkPrintable, runBody, whenJoined } from '../rendering/run.js';
import type { OwnDirective } from './call.js';

export const capture: OwnDirective = { takes: ['body'], run: (call, body: unknown) => call.capture(body).toString() };

export const captureAsync: OwnDirective = {
  takes: ['body'],
  run(call, body: unknown) {
    const place = call.place.part();
    return awaitedLater(whenJoined(runBody(call.frame, place, body), place).then(String));
  },
};

export const output: OwnDirective = {
  takes: ['value'],
  prints: 'raw',
  run({ frame, usage }, given: unknown) {
    const value = checkPrintable(frame, 'The value of output', given);
    if (usage === 'statement') return value;
    frame.render.out.putRaw(value, frame);
    return undefined;
  },
};
