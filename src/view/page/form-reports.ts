import type { Model } from '../../model/model.js';
import type { Host } from './host.js';

/** A model that a form shows. */
export interface ReportedModel {
  model: Model;
  /** The inputs whose errors the browser may ask for in a trial, each as its attribute and its input's name. */
  ajaxFields?: readonly (readonly [attribute: string, name: string])[];
}

export type FormReport = () => readonly ReportedModel[];

// Kept by host, since one request may render several pages.
const reports = new WeakMap<Host, FormReport[]>();

export function addFormReport(host: Host, report: FormReport): void {
  const earlier = reports.get(host);
  if (earlier === undefined) reports.set(host, [report]);
  else earlier.push(report);
}

/** Undefined if no form has been rendered for it. */
export function modelsShownTo(host: Host): ReportedModel[] | undefined {
  return reports.get(host)?.flatMap((report) => report());
}
