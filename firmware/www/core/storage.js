// What the browser keeps. Its store may be full, or denied to a phone's sign-in window.

/** @typedef {"localStorage" | "sessionStorage"} Store */

/** @type {(store: Store, key: string) => string} */
export function recall(store, key) {
  try {
    return globalThis[store].getItem(key) ?? "";
  } catch {
    return "";
  }
}

/** Says whether it was kept. @type {(store: Store, key: string, value: string) => boolean} */
export function remember(store, key, value) {
  try {
    globalThis[store].setItem(key, value);
    return true;
  } catch {
    return false;
  }
}
