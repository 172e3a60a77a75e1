/**
 * A reason not to go on, which the user can mend. It is printed without a stack.
 *
 * @example
 * throw new Refusal('RxJS is not installed. Run "npm install" first.');
 */
export class Refusal extends Error {}
