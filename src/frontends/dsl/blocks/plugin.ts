import { dirname } from 'node:path';
import { ownLine } from '../../../core/source';
import { isFunction, isObject, isPromise, SpecError, type Constructor } from '../../../core/values';
import { show } from '../../../core/wording';
import { construct, deferPlugin, isPluginClass, loadPluginClass } from '../../../webpack/options';
import { defineBlock, type Block } from '../define-block';
import type { Call } from '../scope';
import { listOf } from './list-of';

/** A package of blocks may depend on a plugin that the project does not. */
function homesOf({ scope, site }: Call): string[] {
  const definedAt = scope.inBlock && ownLine(site);
  return [scope.evaluation.project.dir, ...(definedAt ? [dirname(definedAt.file)] : [])];
}

function pluginOf(call: Call, given: unknown, args: unknown[]): unknown {
  if (given === '...') return given;
  const type = typeof given === 'string' ? loadPluginClass(given, homesOf(call)) : given;
  if (isPluginClass(type) || (args.length > 0 && isFunction(type) && type.prototype)) {
    const plugin = deferPlugin(type as Constructor, args, call.site);
    // A rule's resolver is out of reach of the finishing step. An edit builds such a plugin again.
    return call.scope.path.some((key) => key === 'resolve' || key === 'resolveLoader') ? construct(plugin) : plugin;
  }
  if (!isFunction(given) && !(isObject(given) && isFunction(given.apply))) {
    throw new SpecError(
      `${call.name}() takes a plugin, its class or its package, not ${isPromise(given) ? 'a promise' : show(given, 40)}.`,
    );
  }
  if (args.length === 0) return given;
  throw new SpecError(`${call.name}() got arguments for a plugin that is already constructed.`, {
    hint: `Pass its class, as in ${call.name}(Class, options), or put several plugins in an array.`,
  });
}

function pluginBlock(name: string, key: string): Block {
  return defineBlock(name, (call) => {
    const { path } = listOf(call, 'plugin', key);
    const [first, ...args] = call.args;
    if (call.args.length === 0) throw new SpecError(`${name}() needs a plugin.`);
    if (Array.isArray(first))
      call.logOption(
        path,
        [...first, ...args]
          .flat()
          .filter(Boolean)
          .map((each) => pluginOf(call, each, [])),
      );
    else if (first) call.logOption(path, [pluginOf(call, first, args)]);
  });
}

export const plugin = pluginBlock('plugin', 'plugins');
export const minimizer = pluginBlock('minimizer', 'minimizer');
