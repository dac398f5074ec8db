import type { ParserPlugin } from '@babel/parser';
import { readLines } from '../../core/lines';
import { messageOf } from '../../core/values';

const SYNTAXES: [name: string, plugins: ParserPlugin[]][] = [
  ['JavaScript', []],
  ['JSX', ['jsx']],
  ['decorators', ['decorators-legacy']],
  ['TypeScript', ['typescript', 'decorators-legacy']],
  ['TypeScript with JSX', ['typescript', 'jsx', 'decorators-legacy']],
  ['Flow', ['flow', 'jsx']],
  ['proposed syntax', ['jsx', 'decorators', 'doExpressions', 'exportDefaultFrom', 'functionBind', 'throwExpressions']],
];

/** What a script is written in, or else what is wrong with it in the syntax that got furthest. Nothing for other files. */
export function syntaxOf(file: string): { name?: string; error?: string; line?: number } | undefined {
  if (!/\.[cm]?[jt]sx?$/.test(file)) return undefined;
  const { parse } = require('@babel/parser') as typeof import('@babel/parser');
  const code = readLines(file).join('\n');
  let furthest = { pos: -1, loc: { line: 0 } };
  for (const [name, plugins] of SYNTAXES) {
    try {
      parse(code, {
        sourceType: 'unambiguous',
        allowReturnOutsideFunction: true,
        allowUndeclaredExports: true,
        plugins,
      });
      return { name };
    } catch (thrown) {
      if ((thrown as typeof furthest).pos > furthest.pos) furthest = thrown as typeof furthest;
    }
  }
  return { error: messageOf(furthest).replace(/\.? \(\d+:\d+\)$/, ''), line: furthest.loc.line };
}
