import { expectFunction } from '../support/arguments';

const SECOND_IS_INDEX =
  /^[^(]*\((?:[^,()[\]{}]+|\{[^}]*\}|\[[^\]]*\]),\s*(?:[ijn]|i[dn]?x|\w*index|pos\w*)\s*[,)]/i;

/**
 * Refuses a view's callback that asks for an index, which it would never get. A named function may
 * have a second parameter for something else, as `parseInt` has, so there the parameter's name decides.
 */
export function expectItemCallback(caller: string, callback: unknown, expected?: string): void {
  expectFunction(caller, callback, expected);
  const { length, name } = callback as () => unknown;
  if (length < 2 || (name !== '' && !SECOND_IS_INDEX.test(String(callback)))) return;
  throw new TypeError(
    `${caller}() expects a function of one item, but got one of ${length} arguments. ` +
      'A live view gives no index, since each insertion would change it. Use the array list.value.',
  );
}
