import { awaitedLater } from '../../core/maybe-promise.js';
import { includedFrame, type OwnDirective } from './call.js';
import { printView, runBody, runView, whenJoined } from '../rendering/run.js';

export const include: OwnDirective = {
  prints: true,
  run({ frame, place, site }, name: string, data?: object) {
    const included = includedFrame(frame, place, site, name, data);
    return place.hold(site.isPrinted ? printView(included) : runView(included));
  },
};

export const includeAsync: OwnDirective = {
  prints: true,
  run({ frame, place, site }, name: string, data?: object) {
    const included = includedFrame(frame, place, site, name, data);
    return whenJoined(runView(included), included.place);
  },
};

export const capture: OwnDirective = { run: (call, body: unknown) => call.capture(body).toString() };

export const captureAsync: OwnDirective = {
  run(call, body: unknown) {
    const place = call.place.part();
    return awaitedLater(whenJoined(runBody(call.frame, place, body, []), place).then(String));
  },
};

export const output: OwnDirective = {
  prints: 'raw',
  run({ frame, usage }, value: unknown) {
    if (usage === 'statement') return value;
    frame.render.out.putRaw(value, frame);
    return undefined;
  },
};
