import {
  isFunction,
  isPlain,
  nest,
  Refusal,
  show,
  snapshot,
  type AnyFunction,
  type Entry,
  type Path,
} from '../../engine';
import { collectsItems, itemOf, optionOf, partOf, resolvePaths, takesObject, type Shape } from '../../webpack';
import { runClosure } from '../closure';
import { compile } from '../compile';
import { innerScope } from '../inner-scope';
import { wrongClosure } from '../mistakes';
import type { Call, Scope } from '../scope';

/** The singular blocks, and the lists that they add to. */
export const SINGULAR: Readonly<Record<string, string>> = {
  rule: 'rules',
  plugin: 'plugins',
  external: 'externals',
  dependency: 'dependencies',
};

/** The option that a call is about. */
export interface Target {
  shape: Shape;
  path: Path;
}

interface Built {
  value: unknown;
  children: readonly Entry[];
}

function keyOf(block: string): string {
  return block[block.length - 1] === '$' ? block.slice(0, -1) : block;
}

/** The user's value as the log keeps it. */
export function intake({ scope }: Call, shape: Shape, value: unknown): unknown {
  return resolvePaths(shape, snapshot(value), scope.evaluation.project.dir);
}

export function optionIn({ shape, path, beside }: Scope, key: string): Target | undefined {
  const option = beside ? undefined : optionOf(shape, key);
  return option && { shape: option, path: [...path, key] };
}

/** Runs a closure that builds one whole item, whose entries become the children of the entry that adds it. */
export function buildItem(
  call: Call,
  shape: Shape,
  start: unknown,
  closure: AnyFunction,
  within: Path = [],
): Built | undefined {
  // Inside one condition, parts merge by key.
  const item = shape.merge ? { ...shape, merge: undefined } : shape;
  const scope = innerScope(call.scope, item, call.name);
  if (start !== undefined && !isPlain(start)) {
    throw new Refusal(`${call.name}() takes an object before its closure, not ${show(start, 40)}.`);
  }
  if (start !== undefined && Object.keys(start).length > 0) {
    call.in(scope).give([], intake(call, item, start));
  }
  if (!runClosure(scope, closure) && call.name === 'use' && start === undefined) return undefined;
  const { draft, log } = compile(scope.statements, item, `${call.scope.prefix}${call.name}`);
  return { value: nest(within, draft.read()), children: log };
}

function enter(call: Call, { shape, path }: Target, closure: AnyFunction, value: unknown): void {
  const { scope, name } = call;
  const label = keyOf(name);
  const called = runClosure({ ...scope, shape, path, name, prefix: `${scope.prefix}${label}.` }, closure);
  if (called && value !== undefined && value !== true && !isPlain(value) && !shape.merge) {
    throw new Refusal(`${name}() takes an object before its closure, whose blocks would replace ${show(value, 40)}.`);
  }
  if (called || value !== undefined) return;
  if (shape.merge === 'list') call.give(path, []);
  else if (takesObject(shape)) call.give(path, {}, scope.prefix + label).mode = 'add';
  else throw new Refusal(`${name}() takes a value, not a function.`);
}

/** A list of rules or plugins has a closure in which its singular block adds to it. */
function holdsBlocks(shape: Shape): boolean {
  return shape.merge === 'list' && (itemOf(shape)?.role === 'rule' || itemOf(shape)?.role === 'plugin');
}

/** Whether the text of a function shows that it calls the blocks of this option. A value must not be run to find out. */
function callsBlocksOf({ props }: Shape, given: AnyFunction): boolean {
  if (!props || given.length > 0) return false;
  const names = `(?:${Object.keys(props).join('|')})\\$?`;
  // The second form is how compilers write the call of an import.
  return new RegExp(`(?<![.\\w$])${names}\\(|\\.${names}\\)\\(`).test(String(given));
}

function isValue(shape: Shape, given: AnyFunction): boolean {
  const one = shape.merge === 'list' && !holdsBlocks(shape) ? itemOf(shape)! : shape;
  return one.fn === true && !callsBlocksOf(one, given);
}

/** After a name, a function that could be either a value or a closure is the value only if it takes a parameter. */
function isNamedValue(shape: Shape, given: AnyFunction): boolean {
  if (shape.merge === 'data' || shape.merge === 'condition') return true;
  return shape.fn === true && (!takesObject(shape) || given.length > 0);
}

function giveValue(
  call: Call,
  { shape, path }: Target,
  values: unknown[],
  closure: AnyFunction | undefined,
  within: Path,
): void {
  const block = call.scope.prefix + keyOf(call.name);
  if (values.length > 1 && shape.merge !== 'list') {
    throw new Refusal(`${call.name}() takes one value, but got ${values.map((value) => show(value, 30)).join(', ')}.`, {
      hint: shape.item === undefined ? undefined : 'Put several in an array.',
    });
  }
  let value = values.length > 1 ? values.flat().filter((item) => item !== undefined) : values[0];
  if (closure && collectsItems(shape) && !holdsBlocks(shape)) {
    const item = within.length > 0 ? partOf(shape, within[0]!) : (itemOf(shape) ?? shape);
    const built = buildItem(call, item, value, closure, within)!;
    call.give(path, built.value, block).children = built.children;
    return;
  }
  if (holdsBlocks(shape)) value = Array.isArray(value) ? value.filter(Boolean) : value || undefined;
  if (value !== undefined) call.give(path, intake(call, shape, nest(within, value)), block);
  if (closure) enter(call, { shape, path }, closure, value);
}

/** Reads the arguments of an option's block: an optional name, then a value, a closure, or both. */
export function giveOption(call: Call, target: Target): void {
  const { args } = call;
  if (args.length === 0) throw new Refusal(`${call.name}() needs a value.`);
  const name = target.shape.rest !== undefined && args.length > 1 && typeof args[0] === 'string' ? args[0] : undefined;
  if (name !== undefined && target.shape.merge === 'entry' && /^\.\.?[\\/]/.test(name)) {
    throw new Refusal(`entry() takes a name before its modules, and ${show(name)} looks like a module.`, {
      hint: 'Put several modules in an array.',
    });
  }
  const values = name === undefined ? args : args.slice(1);
  const shape = name === undefined ? target.shape : partOf(target.shape, name);
  const last = values.at(-1);
  const isClosure =
    isFunction(last) && (values.length > 1 || !(name === undefined ? isValue(shape, last) : isNamedValue(shape, last)));
  const closure = isClosure ? last : undefined;
  const given = closure ? values.slice(0, -1) : values;
  if (name === undefined) giveValue(call, target, given, closure, []);
  else if (collectsItems(target.shape)) giveValue(call, target, given, closure, [name]);
  else giveValue(call, { shape, path: [...target.path, name] }, given, closure, []);
}

/** What the block of an option does. One block serves every option of its name, at whatever depth. */
export function runOption(call: Call): void {
  const key = keyOf(call.name);
  const target = optionIn(call.scope, key);
  if (target) return giveOption(call, target);
  const list = Object.hasOwn(SINGULAR, key) ? optionIn(call.scope, SINGULAR[key]!) : undefined;
  if (!list) throw wrongClosure(call, key);
  const [item] = call.args;
  if (call.args.length !== 1) giveOption(call, list);
  else if (item) call.give(list.path, intake(call, list.shape, isPlain(item) || Array.isArray(item) ? item : [item]));
}
