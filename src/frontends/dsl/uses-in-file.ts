// A global that was read and never called may have been used rightly all the same. The syntax around it tells.
import { readText } from '../../core/lines';
import { getOrAdd, isObject, type Fields } from '../../core/values';

/** `typeof staging`, an item of a list to choose from, or a call whose argument threw an error that was caught. */
function isUseAsBlock(parent: Fields, key: string): boolean {
  return key === 'callee' || parent.operator === 'typeof' || parent.type === 'ArrayExpression';
}

/** For each use of a name in the tree, whether it is one as a block. */
function usesOf(name: string, parent: Fields): boolean[] {
  return Object.entries(parent).flatMap(([key, children]) =>
    [children].flat().flatMap((node) => {
      if (!isObject(node) || (['key', 'property'].includes(key) && !parent.computed)) return [];
      return node.type === 'Identifier' && node.name === name ? isUseAsBlock(parent, key) : usesOf(name, node);
    }),
  );
}

function judge(name: string, code: string): boolean {
  const { parse } = require('@babel/parser') as typeof import('@babel/parser');
  try {
    const { program } = parse(code, { sourceType: 'unambiguous', errorRecovery: true, plugins: ['typescript'] });
    const uses = usesOf(name, program as unknown as Fields);
    return uses.length > 0 && uses.every(Boolean);
  } catch {
    return false;
  }
}

const answers = new Map<string, boolean>();

/** This goes by the whole file, since a test runner's compiler may have moved the lines. */
export function isOnlyUsedAsBlock(name: string, file: string): boolean {
  const code = readText(file);
  return getOrAdd(answers, `${name} ${code}`, () => judge(name, code));
}
