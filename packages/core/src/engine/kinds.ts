import { fits } from './fits.js';

// The kinds of value that a state holds. Each function returns a value of its kind, and throws on any other.

function refuse(): never {
  throw new Error('the state is damaged');
}

/** A 32-bit integer. */
export function whole(value: number): number {
  return (value | 0) === value ? value : refuse();
}

/** One that is not negative. */
export function count(value: number): number {
  return (value & 0x7fffffff) === value ? value : refuse();
}

/** `true` or `false`. */
export function flag(value: boolean): boolean {
  return typeof value === 'boolean' ? value : refuse();
}

/** A string. */
export function text<T extends string>(value: T): T {
  return typeof value === 'string' ? value : refuse();
}

/** A string or `null`. */
export function textOrNone(value: string | null): string | null {
  return value === null ? value : text(value);
}

/** The kind of `blank`, for the fields of a user's own detector. */
export function like(blank: unknown, value: unknown): unknown {
  return fits(value, blank, true) ? value : refuse();
}
