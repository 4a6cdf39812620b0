import type { Request, RequestEvent } from 'mullion';

/** The first of each is the default. */
const CHOICES = { theme: ['day', 'night'], language: ['en', 'de'] };
const YEAR = 365 * 86_400;

type Preference = keyof typeof CHOICES;

/** What a link has just asked for, else what a cookie remembers. */
export function preference(request: Request, name: Preference): string {
  const wanted = request.query[name] ?? request.cookies[name];
  return CHOICES[name].find((choice) => choice === wanted) ?? CHOICES[name][0]!;
}

export function rememberPreferences({ request, response, page }: RequestEvent): void {
  for (const name of ['theme', 'language'] as const) {
    if (name in request.query) response.cookies.set(name, preference(request, name), { maxAge: YEAR });
  }
  page.language = preference(request, 'language');
  response.headers.add('vary', 'Cookie');
}
