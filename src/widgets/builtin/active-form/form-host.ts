/** What a form tells the request that it was rendered for. */
export interface FormReport {
  /** Whether a model that it shows has errors. */
  hasErrors: boolean;
  /** Set if the browser asked only for the errors: the first of each field that has one, by the field's name. */
  trialErrors: Record<string, string> | undefined;
}

declare module '../../../view/host.js' {
  interface Host {
    /** @internal */
    reportForm?(report: FormReport): void;
  }
}
