import type { Host } from '../../../view/page/host.js';

/** What a form tells the request that it was rendered for. */
export interface FormReport {
  /** Whether a model that it shows has errors. */
  hasErrors: boolean;
  /** Set if the browser asked only for the errors: each field's name, with its first error if it has one. */
  trialErrors: [name: string, error: string | undefined][] | undefined;
}

const reports = new WeakMap<Host, (() => FormReport)[]>();

export function reportForm(host: Host, report: () => FormReport): void {
  const earlier = reports.get(host);
  if (earlier === undefined) reports.set(host, [report]);
  else earlier.push(report);
}

/** Undefined if no form has been rendered for it. */
export function formsShownTo(host: Host): FormReport[] | undefined {
  return reports.get(host)?.map((report) => report());
}
