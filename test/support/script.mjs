import { readFileSync } from 'node:fs';
import webpkr from 'webpkr';
import './project.mjs';

/** The config of a closure, for a project in /project. */
export function configOf(closure, options) {
  return webpkr(closure, { projectDir: '/project', validate: false, ...options })();
}

/** The text of the line that an entry or an error points at. */
export function lineAt({ source }) {
  return readFileSync(source.file, 'utf8').split('\n')[source.line - 1].trim();
}

export function deepFreeze(value) {
  if (
    typeof value === 'object' &&
    value !== null &&
    (Array.isArray(value) || value.constructor === Object) &&
    !Object.isFrozen(value)
  ) {
    Object.values(Object.freeze(value)).forEach(deepFreeze);
  }
  return value;
}

/** Settings for fast-check: the same cases on each run. */
export function seeded(numRuns = 300) {
  return { seed: Number(process.env.SEED ?? 2017), numRuns: numRuns * Number(process.env.RUNS ?? 1) };
}

/** fast-check's records may lack a prototype, which no config does. */
export function literal(value) {
  if (Array.isArray(value)) return value.map(literal);
  const isRecord =
    typeof value === 'object' && value !== null && [null, Object.prototype].includes(Object.getPrototypeOf(value));
  return isRecord ? Object.fromEntries(Object.entries(value).map(([key, field]) => [key, literal(field)])) : value;
}
