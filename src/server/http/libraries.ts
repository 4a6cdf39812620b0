import type * as ContentDisposition from 'content-disposition';
import type * as Cookie from 'cookie';
import type Mime from 'mime';
import type Negotiator from 'negotiator';
import type rangeParser from 'range-parser';
import type * as ToughCookie from 'tough-cookie';
import { onFirstUse } from '../../core/on-first-use.js';

/** No ordinary page needs these, so start-up does not wait for them. */
export const libraries = {
  contentDisposition: onFirstUse<typeof ContentDisposition>('content-disposition'),
  cookie: onFirstUse<typeof Cookie>('cookie'),
  mime: onFirstUse<typeof Mime>('mime'),
  negotiator: onFirstUse<typeof Negotiator>('negotiator'),
  rangeParser: onFirstUse<typeof rangeParser>('range-parser'),
  toughCookie: onFirstUse<typeof ToughCookie>('tough-cookie'),
};
