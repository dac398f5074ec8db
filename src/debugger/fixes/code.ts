// Writes values as code, in the style of the file that they go into.
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { workingDir } from '../../core/lines';
import { argumentsOf, isInstance, isPlain, nameOf } from '../../core/values';
import { mask, showKey } from '../../core/wording';
import { exportedAs } from '../check';
import type { SourceFile } from './source-file';

/** The change cannot be written into the source, and stays advice. */
export class NoPatch extends Error {}

/** The code that a value had where it stood before, if it has only moved. */
export type Reuse = (value: unknown) => string | undefined;

function quoted({ quote }: SourceFile, text: string): string {
  const escaped = JSON.stringify(text).slice(1, -1);
  return quote === '"' ? `"${escaped}"` : `'${escaped.replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

export function keyCode(source: SourceFile, key: string): string {
  return showKey(key) === key ? key : quoted(source, key);
}

function isEsModule({ nodes }: SourceFile): boolean {
  return nodes.some(({ type }) => /^(Import|Export\w+)Declaration$/.test(type));
}

/** A path is written from the file's own folder, so that it holds on every machine. */
function pathCode(source: SourceFile, path: string): string {
  const here = source.text.includes('__dirname') || !isEsModule(source) ? '__dirname' : 'import.meta.dirname';
  const steps = quoted(
    source,
    relative(dirname(source.file), path).replaceAll(sep, '/') + (path.endsWith(sep) ? '/' : ''),
  );
  const library =
    source.bindingOf('path') ??
    source.bindingOf('node:path') ??
    (isEsModule(source) ? undefined : `require(${quoted(source, 'path')})`);
  if (library) return `${library}.join(${here}, ${steps})`;
  if (steps.includes('..')) throw new NoPatch();
  return `${here} + ${steps[0]}/${steps.slice(1)}`;
}

function textCode(source: SourceFile, text: string): string {
  const root = dirname(workingDir());
  if (isAbsolute(text) && root !== dirname(root) ? text.startsWith(root + sep) : text.startsWith(workingDir()))
    return pathCode(source, text);
  if (text.includes(workingDir()) || mask(text) !== text) throw new NoPatch();
  return quoted(source, text);
}

export function classCode(source: SourceFile, type: object): string {
  const [request, keys] = exportedAs.get(type) ?? [];
  if (!request) throw new NoPatch();
  const [whole, first] = [source.bindingOf(request), keys![0] && source.bindingOf(request, keys![0])];
  if (whole || first) return (whole ? [whole, ...keys!] : [first, ...keys!.slice(1)]).join('.');
  if (isEsModule(source)) throw new NoPatch();
  return `(${[`require(${quoted(source, request)})`, ...keys!].join('.')})`;
}

export function codeOf(source: SourceFile, value: unknown, reuse: Reuse): string {
  const inner = (part: unknown): string => codeOf(source, part, reuse);
  const known = reuse(value);
  if (known !== undefined) return known;
  if (typeof value === 'string') return textCode(source, value);
  if (Array.isArray(value)) return `[${value.map(inner).join(', ')}]`;
  if (isInstance(value) && argumentsOf(value))
    return `new ${classCode(source, value.constructor)}(${argumentsOf(value)!.map(inner).join(', ')})`;
  if (isPlain(value)) {
    const fields = Object.entries(value).map(([key, part]) => `${keyCode(source, key)}: ${inner(part)}`);
    return fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}';
  }
  if (typeof value === 'function' || isInstance(value)) throw new NoPatch(nameOf(value));
  return String(value);
}
