/** What `read` gives, or `undefined` if it throws, as a getter among a package's exports may. */
export function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
