import { getSystemErrorMap } from 'node:util';
import { messageOf } from '../base/errors';

/** Such as "no such file or directory", without Node's codes and call names. */
export function causeOf(error: unknown): string {
  const { errno, cause } = error as NodeJS.ErrnoException;
  // One for each address of a host.
  if (error instanceof AggregateError && error.errors.length > 0) return causeOf(error.errors[0]);
  if (cause) return causeOf(cause);
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? messageOf(error);
}
