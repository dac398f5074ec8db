// Adds to and removes from what stands between brackets or in a block, and leaves the layout as it is.
import type { Edit, Node, SourceFile } from './source-file';

const COMMENTS = String.raw`(?:\s|\/\/.*|\/\*[^]*?\*\/)*`;

export function itemsOf({ elements, properties, arguments: args, declarations }: Node): Node[] {
  return (elements ?? properties ?? args ?? declarations ?? []).filter((item) => item !== null);
}

/** The end of the comma after an item, if it has one. */
function commaAfter({ text }: SourceFile, { end }: Node): number | undefined {
  const pattern = new RegExp(`${COMMENTS},`, 'y');
  pattern.lastIndex = end;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** What is left of the line after an offset, if that is no code. */
function restOfLine({ text }: SourceFile, offset: number): string | undefined {
  const pattern = /[ \t]*(?:\/\/[^\r\n]*|\/\*(?:(?!\*\/).)*\*\/[ \t]*)?(?=\r?\n|$)/y;
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

/** Takes a range away, with its lines if it has them to itself. A comment beside it stays. */
function removeRange(source: SourceFile, node: Node, end: number): Edit {
  const { text } = source;
  const rest = restOfLine(source, end);
  if (source.startsLine(node) && rest?.trim() === '') {
    const next = text.indexOf('\n', end);
    const start = source.lineStart(node.start);
    return source.edit(
      { start: start === 0 && text.startsWith('\uFEFF') ? 1 : start, end: next < 0 ? text.length : next + 1 },
      '',
    );
  }
  const isAtEnd = rest?.trim() === '';
  const before = isAtEnd ? /[ \t]*$/.exec(text.slice(source.lineStart(node.start), node.start))![0].length : 0;
  return source.edit(
    { start: node.start - before, end: end + /^[ \t]*/.exec(text.slice(end, end + 200))![0].length },
    '',
  );
}

export function removeStatement(source: SourceFile, statement: Node): Edit[] {
  if (!Array.isArray(statement.parent!.body)) return [source.edit(statement, '{}')];
  return [removeRange(source, statement, statement.end)];
}

/** `others` are the items that go too. */
export function removeItem(source: SourceFile, item: Node, others: readonly Node[] = []): Edit[] {
  const comma = commaAfter(source, item);
  if (comma !== undefined) {
    const hasComment = source.text.slice(item.end, comma - 1).trim() !== '';
    return hasComment
      ? [source.edit(item, ''), source.edit({ start: comma - 1, end: comma }, '')]
      : [removeRange(source, item, comma)];
  }
  // The item that becomes the last has no comma either.
  const last = itemsOf(item.parent!).findLast((each) => each !== item && !others.includes(each));
  const end = last && commaAfter(source, last);
  const isInline =
    end !== undefined && /^[^\n/]*$/.test(source.text.slice(end, item.start).replace(/'[^'\n]*'|"[^"\n]*"/g, ''));
  if (isInline) return [source.edit({ start: end - 1, end: item.end }, '')];
  return [
    ...(end === undefined ? [] : [source.edit({ start: end - 1, end }, '')]),
    removeRange(source, item, item.end),
  ];
}

export function insertBefore(source: SourceFile, item: Node, texts: readonly string[]): Edit[] {
  const gap = source.startsLine(item) ? source.lineEnd + source.indentOf(item) : ' ';
  return [source.edit({ start: item.start, end: item.start }, texts.map((text) => `${text},${gap}`).join(''))];
}

export function insertAfter(source: SourceFile, item: Node, texts: readonly string[]): Edit[] {
  const at = (offset: number, text: string): Edit => source.edit({ start: offset, end: offset }, text);
  const comma = commaAfter(source, item);
  const rest = restOfLine(source, comma ?? item.end);
  if (!source.startsLine(item) || rest === undefined) return [at(item.end, texts.map((text) => `, ${text}`).join(''))];
  const lines = texts.map((text) => source.lineEnd + source.indentOf(item) + text).join(',');
  return comma === undefined
    ? [at(item.end, ','), at(item.end + rest.length, lines)]
    : [at(comma + rest.length, `${lines},`)];
}

export function insertIntoEmpty(source: SourceFile, list: Node, texts: readonly string[]): Edit[] {
  const space = list.type === 'ObjectExpression' ? ' ' : '';
  const isBare = list.end - list.start === 2;
  return [
    source.edit({ start: list.start + 1, end: list.start + 1 }, `${space}${texts.join(', ')}${isBare ? space : ''}`),
  ];
}

export function insertStatements(
  source: SourceFile,
  beside: Node,
  isBefore: boolean,
  texts: readonly string[],
): Edit[] {
  const end = source.textOf(beside).endsWith(';') ? ';' : '';
  const gap = source.startsLine(beside) ? source.lineEnd + source.indentOf(beside) : `${end ? '' : ';'} `;
  const offset = isBefore
    ? beside.start
    : beside.end + (source.startsLine(beside) ? (restOfLine(source, beside.end)?.length ?? 0) : 0);
  const added = texts.map((text) => (isBefore ? text + end + gap : gap + text + end)).join('');
  return [source.edit({ start: offset, end: offset }, added)];
}
