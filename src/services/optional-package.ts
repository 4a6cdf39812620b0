import { causedBy } from '../core/errors.js';
import { errors } from './errors.js';

/** Waits for the `import()` of an optional peer, and says what to install if it is missing. */
export async function optionalPackage<T>(name: string, option: string, loading: Promise<T>): Promise<T> {
  try {
    return await loading;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const isMissing = code === 'ERR_MODULE_NOT_FOUND' && message.includes(`'${name}'`);
    throw isMissing ? causedBy(errors.MULLION_MISSING_PACKAGE(name, option), error) : error;
  }
}
