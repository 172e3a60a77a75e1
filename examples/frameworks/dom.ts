// Gives the frameworks a page. Import it before them: some look for one as they load.
import { JSDOM } from 'jsdom';

const { window } = new JSDOM();
const missing = Object.getOwnPropertyNames(window).filter((name) => !(name in globalThis));
for (const name of missing) {
  Object.defineProperty(globalThis, name, { get: () => window[name], configurable: true });
}

/** A new element on the page. */
export function host(tag = 'div'): HTMLElement {
  return document.body.appendChild(document.createElement(tag));
}

/** Types into the field inside `parent`. */
export function type(parent: HTMLElement, text: string): void {
  const input = parent.querySelector('input')!;
  input.value = text;
  input.dispatchEvent(new window.Event('input', { bubbles: true }));
}
