import { createHash } from 'node:crypto';
import type { Entry } from '../../core/log';
import { lineOf } from '../../core/source';
import type { Spec } from '../../core/values';
import { showAll } from '../../core/wording';
import type { Subject } from '../compiler';
import { NoPatch } from './code';
import { Editor } from './editor';
import { insertStatements } from './lists';
import type { Places } from './places';
import { edited, type Edit, type SourceFile } from './source-file';

/** Whole lines, as they are and as they will be. */
export interface Hunk {
  file: string;
  line: number;
  removed: string[];
  added: string[];
}

export interface Patch {
  edits: Edit[];
  hunks: Hunk[];
  /** The options that it adds. */
  added: string[];
  /** For each file, a digest of the text that the edits are for. */
  digests: Record<string, string>;
}

export function digestOf(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

function hunksIn(source: SourceFile, edits: readonly Edit[]): Hunk[] {
  const { text, file } = source;
  const ranges: { start: number; end: number; edits: Edit[] }[] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    const [start, end] = [source.lineStart(edit.start), text.indexOf('\n', edit.end) + 1 || text.length];
    const last = ranges.at(-1);
    if (last && start < last.end) Object.assign(last, { end: Math.max(end, last.end), edits: [...last.edits, edit] });
    else ranges.push({ start, end, edits: [edit] });
  }
  const linesOf = (part: string): string[] => (part ? part.replace(/^\uFEFF|\r?\n$/g, '').split(/\r?\n/) : []);
  return ranges.map(({ start, end, edits: inside }) => {
    const [removed, added] = [linesOf(text.slice(start, end)), linesOf(edited(text, inside, start, end))];
    let line = text.slice(0, start).split('\n').length;
    while (removed.length > 0 && removed.at(-1) === added.at(-1)) [removed, added].forEach((lines) => lines.pop());
    for (; removed.length > 0 && removed[0] === added[0]; line++) [removed, added].forEach((lines) => lines.shift());
    return { file, line, removed, added };
  });
}

/** A script takes any spec, so what cannot be written into its blocks can follow them. */
function afterLastBlock(places: Places, spec: Spec): Edit[] {
  const isBlock = (entry: Entry): boolean =>
    'unconditional' in entry && entry.via.length === 0 && entry.priority.length === 0;
  const position = lineOf(places.subject.log.findLast(isBlock));
  const source = position && places.sourceOf(position.file);
  const statements =
    source?.nodes.filter(({ type, parent }) => type === 'ExpressionStatement' && parent!.type === 'Program') ?? [];
  const text = showAll(spec, Infinity);
  const isAddition =
    !/\$(splice|unset|reorder)|\[Function|\{…\}|new |\b\d+: /.test(text) && !text.includes(process.cwd());
  const isTop = statements.some(
    ({ start, end }) =>
      source!.text.slice(0, start).split('\n').length <= position!.line &&
      position!.line <= source!.text.slice(0, end).split('\n').length,
  );
  if (!source || !isAddition || !isTop || /\b(export|import|module\.exports)\b/.test(source.text)) throw new NoPatch();
  return insertStatements(source, statements.at(-1)!, false, [`spec(${text})`]);
}

/** The edits of the project's own files that make its config what `spec` has made it, if there are any. */
export function patchFor(places: Places, spec: Spec, fixed: Subject): Patch | undefined {
  const editor = new Editor(places);
  const attempts = [
    () => (editor.change([], places.subject.config, fixed.config), editor.edits),
    () => afterLastBlock(places, spec),
  ];
  for (const attempt of attempts) {
    try {
      const edits = attempt();
      const sources = [...new Set(edits.map(({ file }) => places.sourceOf(file)!))];
      const hunks = sources.flatMap((source) =>
        hunksIn(
          source,
          edits.filter(({ file }) => file === source.file),
        ),
      );
      const digests = Object.fromEntries(sources.map(({ file, text }) => [file, digestOf(text)]));
      if (edits.length > 0) return { edits, hunks, added: editor.added, digests };
    } catch (thrown) {
      if (!(thrown instanceof NoPatch)) throw thrown;
    }
  }
  return undefined;
}
