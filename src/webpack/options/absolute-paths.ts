import { resolve, sep } from 'node:path';
import { isPlain, type Fields } from '../../core/values';
import type { Shape } from './shape';
import { partOf } from './vocabulary';

const ABSOLUTE = /^(?:[A-Za-z]:[\\/]|\\\\|\/|file:|$)/;

/** Resolves the relative paths that webpack demands be absolute. It changes `value`, so give it a copy. */
export function resolvePaths(shape: Shape, value: unknown, projectDir: string): unknown {
  if (!shape.paths) return value;
  if (typeof value === 'string') {
    if (!shape.abs || ABSOLUTE.test(value)) return value;
    // Conditions match by prefix, so `src/` and `src` are not the same.
    return resolve(projectDir, value) + (/[^./\\][/\\]$/.test(value) ? sep : '');
  }
  if (Array.isArray(value)) {
    const item = partOf(shape, 0);
    for (let index = 0; index < value.length; index++) value[index] = resolvePaths(item, value[index], projectDir);
  } else if (isPlain(value)) resolveFields(shape, value, projectDir);
  return value;
}

function resolveFields(shape: Shape, fields: Fields, projectDir: string): void {
  for (const key in fields) {
    const part = partOf(shape, key);
    if (part.paths) fields[key] = resolvePaths(part, fields[key], projectDir);
  }
}
