// Tells whether files have changed by their content, since a checkout or a copy changes their times.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** A digest of the names and the bytes of these files and folders in `root`. An editor's hidden files do not count. */
export function digestOf(root, names) {
  const hash = createHash('sha256');
  function add(name) {
    const path = join(root, name);
    if (statSync(path).isFile()) hash.update(`${name}\0`).update(readFileSync(path));
    else for (const inner of readdirSync(path).sort()) if (!inner.startsWith('.')) add(`${name}/${inner}`);
  }
  names.forEach(add);
  return hash.digest('hex').slice(0, 16);
}
