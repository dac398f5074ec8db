import {
  argumentsOf,
  Described,
  fieldsOf,
  isDeferred,
  isInstance,
  isLiteral,
  isObject,
  isPlain,
  isRegExp,
  nameOf,
} from '../values';

let projectDir: string | undefined;

/** From now on, paths in this folder are shown as `<project>/src`. Without a folder, all are shown whole again. */
export function shortenPathsIn(dir: string | undefined): void {
  projectDir = dir;
}

function shortened(text: string): string {
  const rest = projectDir && text.startsWith(projectDir) ? text.slice(projectDir.length) : undefined;
  return rest !== undefined && /^([\\/]|$)/.test(rest) ? `<project>${rest}` : text;
}

function quote(text: string): string {
  const escaped = JSON.stringify(shortened(text)).slice(1, -1);
  return `'${escaped.replace(/\\(.)|'/g, (all, char) => (all === "'" ? "\\'" : char === '"' ? '"' : all))}'`;
}

export function showKey(key: string): string {
  return /^[A-Za-z_$][\w$]*$|^\d+$/.test(key) ? key : quote(key);
}

/** What stands around a value. With `withFields`, an instance shows its fields, unless it is inside another. */
interface Around {
  parents: readonly unknown[];
  withFields: boolean;
}

function inside(value: unknown, { parents, withFields }: Around): Around {
  return { parents: [...parents, value], withFields: withFields && (isLiteral(value) || !isInstance(value)) };
}

/** The text of a value that has no parts to show, or `undefined`. */
function showAtom(value: unknown, { parents, withFields }: Around): string | undefined {
  if (parents.includes(value)) return '[Circular]';
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function' || (value instanceof Described && value.kind === 'function')) {
    return `[Function ${nameOf(value) || '(anonymous)'}]`;
  }
  if (value instanceof Described && value.kind === 'symbol') return `Symbol(${value.name})`;
  if (value instanceof Described && value.kind === 'module') return `require(${quote(value.name)})`;
  if (!isObject(value) || isRegExp(value)) return String(value);
  if (value instanceof Date) return `Date(${value.toJSON()})`;
  if (value instanceof URL) return `new URL(${quote(value.href)})`;
  const hasParts = Array.isArray(value) || value instanceof Map || value instanceof Set || isLiteral(value);
  const hasFields = withFields && (!(value instanceof Described) || isPlain(value.detail));
  return hasParts || hasFields || argumentsOf(value) ? undefined : `${nameOf(value)} {…}`;
}

type Parts = [open: string, parts: Iterable<readonly [label: string, value: unknown]>, close: string];

function* labelled(values: object, label: (key: string) => string): Parts[1] {
  for (const [key, value] of Object.entries(values)) yield [label(key), value];
}

function partsOf(value: object): Parts {
  const args = isPlain(value) && !isDeferred(value) ? undefined : argumentsOf(value);
  if (args) return [`new ${nameOf(value)}(`, labelled(args, () => ''), ')'];
  if (Array.isArray(value)) return ['[', labelled(value, () => ''), ']'];
  if (value instanceof Map || value instanceof Set) return [`new ${nameOf(value)}(`, [['', [...value]]], ')'];
  const [open, fields] = isLiteral(value) ? ['{ ', value] : [`${nameOf(value)} { `, fieldsOf(value)];
  return [open, labelled(fields, (key) => `${showKey(key)}: `), ' }'];
}

/** One line, which stops growing soon after it has passed `room` characters. */
function showInline(value: unknown, room: number, around: Around): string {
  const atom = showAtom(value, around);
  if (atom !== undefined) return atom;
  const [open, parts, close] = partsOf(value as object);
  let text = '';
  for (const [label, part] of parts) {
    if (open.length + text.length > room) return open + text;
    text += (text && ', ') + label;
    text += showInline(part, room - open.length - text.length, inside(value, around));
  }
  return text ? open + text + close : open.trim() + close.trim();
}

/** A value as JavaScript on one line, cut off at `width`. */
export function show(value: unknown, width = 80): string {
  let text = showInline(value, width + 200, { parents: [], withFields: false });
  // The end of an installed file's path says more than its start.
  if (text.length > width) text = text.replace(/'[^']*node_modules(?=[\\/])/g, "'…");
  return text.length > width ? `${text.slice(0, width - 1)}…` : text;
}

function showInLines(value: unknown, width: number, indent: string, around: Around): string {
  const line = showInline(value, width, around);
  if (line.length <= width || showAtom(value, around) !== undefined) return line;
  const [open, lazyParts, close] = partsOf(value as object);
  const parts = [...lazyParts];
  const inner = inside(value, around);
  if (close === ')' && parts.length === 1)
    return open + showInLines(parts[0]![1], width - open.length, indent, inner) + close;
  const lines = parts.map(([label, part]) => {
    const room = Math.max(30, 100 - indent.length - label.length - 3);
    return `${indent}  ${label}${showInLines(part, room, `${indent}  `, inner)},\n`;
  });
  return `${open.trim()}\n${lines.join('')}${indent}${close.trim()}`;
}

/** A whole value as JavaScript, broken into lines where it does not fit. */
export function showAll(value: unknown, { width = 100, withFields = false } = {}): string {
  return showInLines(value, width, '', { parents: [], withFields });
}

/** The first `most` names, and how many others there are. */
export function listSome(names: readonly string[], most: number): string {
  return names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}
