export type Key = string | number;
export type Path = readonly Key[];

const STEP = /\[(\d+)\]|\["((?:[^"\\]|\\.)*)"\]|\['([^']*)'\]|(?:^|\.)([^.[\]]+)/y;

/** Reads `a.b[0]["c.d"]`. Gives `undefined` for text that is no path. */
export function parsePath(text: string): Key[] | undefined {
  const path: Key[] = [];
  for (let position = 0; position < text.length; position = STEP.lastIndex) {
    STEP.lastIndex = position;
    const step = STEP.exec(text);
    if (!step) return undefined;
    const [, index, doubleQuoted, singleQuoted, name] = step;
    path.push(index ? Number(index) : (doubleQuoted?.replace(/\\(.)/g, '$1') ?? singleQuoted ?? name!));
  }
  return path;
}

/** A path that a user gave, as text or as an array of keys. */
export function toPath(given: unknown): Path | undefined {
  if (typeof given === 'string') return parsePath(given);
  return Array.isArray(given) && given.every((key) => typeof key === 'string' || typeof key === 'number')
    ? given
    : undefined;
}

export function formatPath(path: Path): string {
  const steps = path.map((key, depth) => {
    if (typeof key === 'number') return `[${key}]`;
    if (!/^[^.[\]\s'"]+$/.test(key)) return `["${key.replace(/["\\]/g, '\\$&')}"]`;
    return depth === 0 ? key : `.${key}`;
  });
  return steps.join('');
}

export function startsWith(path: Path, start: Path): boolean {
  if (start.length > path.length) return false;
  // Paths tend to differ at their ends.
  for (let depth = start.length - 1; depth >= 0; depth--) if (path[depth] !== start[depth]) return false;
  return true;
}

export function toIndex(key: Key): number | undefined {
  return /^(0|[1-9]\d*)$/.test(String(key)) ? Number(key) : undefined;
}
