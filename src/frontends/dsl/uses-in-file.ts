// A global that was read and never called may have been used rightly all the same. The syntax around it tells.
import { readText } from '../../core/lines';
import { dig, getOrAdd, isObject, type Fields } from '../../core/values';

/** `typeof staging`, an item of a list to choose from, or a call whose argument threw an error that was caught. */
function isUseAsBlock(parent: Fields, key: string): boolean {
  return key === 'callee' || parent.operator === 'typeof' || parent.type === 'ArrayExpression';
}

function isGlobal(name: string, node: Fields): boolean {
  const isMember = ['globalThis', 'global'].includes(dig(node, ['object', 'name']) as string);
  return isMember ? dig(node, ['property', 'name']) === name : node.type === 'Identifier' && node.name === name;
}

/** Whether a function, a block, a loop or a `catch` has a variable of its own with this name. */
function declares(name: string, { params, param, body, init, left }: Fields): boolean {
  const declared = [body, init, left].flat().flatMap((statement) => dig(statement, ['declarations']) ?? []);
  const patterns = [params, param, declared.map((each) => dig(each, ['id']))].flat().filter(isObject);
  return patterns.length > 0 && usesOf(name, { patterns }).length > 0;
}

/** For each use of a global in the tree, whether it is one as a block. */
function usesOf(name: string, parent: Fields): boolean[] {
  return Object.entries(parent).flatMap(([key, children]) =>
    [children].flat().flatMap((node) => {
      if (!isObject(node) || (['key', 'property'].includes(key) && !parent.computed) || declares(name, node)) return [];
      return isGlobal(name, node) ? isUseAsBlock(parent, key) : usesOf(name, node);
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
