import { captureCallSite, locate } from '../../../core/source';
import { isFunction, isPlain, SpecError, type AnyFunction } from '../../../core/values';
import { show } from '../../../core/wording';
import { runInScope } from '../closure';
import { otherCopy, shared, type NamedBlock } from '../copies';
import { checkCommands } from '../options';
import { running } from '../scope';

function checked(name: unknown, body: unknown, options: unknown = {}): NamedBlock {
  if (typeof name !== 'string' || name === '' || !isFunction(body))
    throw new SpecError(`block() takes a name and a function, but got ${show(name, 30)} and ${show(body, 30)}.`);
  if (!isPlain(options) || Object.keys(options).some((key) => key !== 'commands')) {
    throw new SpecError(`The third argument of block() is { commands }, not ${show(options, 40)}.`, {
      hint: 'Write: block(name, fn, { commands: { $name: (argument, current) => next } })',
    });
  }
  return { name, body, commands: checkCommands(options.commands) };
}

export function callNamed(
  { name, body, commands }: NamedBlock,
  self: unknown,
  args: unknown[],
  callee: AnyFunction,
): unknown {
  const { scope } = running;
  const run = (): unknown => Reflect.apply(body, self, args);
  if (!scope) return run();
  const outer = scope.inBlock;
  const specContext = outer?.specContext ?? scope.evaluation.specContext;
  const inBlock = {
    names: [...(outer?.names ?? []), name],
    caller: outer?.caller ?? captureCallSite(callee, 3),
    specContext: commands ? { ...specContext, commands: { ...specContext.commands, ...commands } } : specContext,
  };
  try {
    return runInScope({ ...scope, via: [...scope.via, name], inBlock }, run);
  } catch (thrown) {
    throw locate(thrown, inBlock.caller);
  }
}

/** Gives a function a name in the log. Its entries carry that name, the line that called it, and their own line. */
export function block(name: unknown, body: unknown, options?: unknown): unknown {
  let definition: NamedBlock;
  try {
    definition = checked(name, body, options);
  } catch (thrown) {
    throw locate(thrown, captureCallSite(block));
  }
  shared.blockNames.add(definition.name);
  function named(this: unknown, ...args: unknown[]): unknown {
    return (otherCopy()?.callNamed ?? callNamed)(definition, this, args, named);
  }
  return Object.defineProperties(named, { name: { value: name }, length: { value: definition.body.length } });
}
