import { formatFile } from '../../core/lines';
import { encode } from '../../core/saved';
import { showAll } from '../../core/wording';
import type { Hunk } from './patch';
import type { Fix } from './try';

/** A patch as lines, without the indentation that they share. A hunk that is not at `near` says where it is. */
export function hunkLines(hunks: readonly Hunk[], near?: { file: string; line: number }): string[] {
  return hunks.flatMap(({ file, line, removed, added }) => {
    const indent = Math.min(...[...removed, ...added].filter((text) => text.trim()).map((text) => text.search(/\S/)));
    const signed = (sign: string, lines: readonly string[]): string[] =>
      lines.map((text) => `  ${sign} ${text.slice(indent).replace(/^(.{300}).+/s, '$1…')}`);
    const isNear = hunks.length === 1 && near?.file === file && near.line === line;
    return [...(isNear ? [] : [`  ${formatFile(file)}:${line}`]), ...signed('-', removed), ...signed('+', added)];
  });
}

function blockOf({ spec }: Fix): string {
  return `spec(${showAll(spec).replace(/\[Function (\w+)\]/g, '$1')})`;
}

export function fixLines(fix: Fix, near?: { file: string; line: number }): string[] {
  if (fix.patch) return ['Fix (tried):', ...hunkLines(fix.patch.hunks, near)];
  return [
    'Fix (tried), as a block for a hook or a script:',
    ...blockOf(fix)
      .split('\n')
      .map((line) => `  ${line}`),
  ];
}

export function fixJson(fix: Fix): unknown {
  return { spec: encode(fix.spec), ...(fix.patch ? { patch: fix.patch.hunks } : { block: blockOf(fix) }) };
}
