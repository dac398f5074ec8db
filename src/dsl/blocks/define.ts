import { isPlain, Refusal, show, snapshot, under, type Constructor } from '../../engine';
import { deferPlugin, loadBundler } from '../../webpack';
import { defineBlock, needTopLevel, type Block } from '../define-block';

function gatherInto(name: string, pluginName: string): Block {
  return defineBlock(name, (call) => {
    needTopLevel(call);
    const { args } = call;
    const values = args.length === 2 && typeof args[0] === 'string' ? under(args[0], args[1]) : args[0];
    if (values === undefined && args.length === 1) return;
    if (!isPlain(values) || (values === args[0] && args.length > 1)) {
      throw new Refusal(
        `${name}() takes a name and a value, or one object, but got ${args.map((arg) => show(arg, 30)).join(', ') || 'nothing'}.`,
      );
    }
    const { project, bundlerExports } = call.scope.evaluation;
    const type = (call.scope.evaluation.bundlerExports = bundlerExports ?? loadBundler(project))[
      pluginName
    ] as Constructor;
    call.log({ plugins: { $gather: deferPlugin(type, [snapshot(values)], call.site) } });
  });
}

export const define = gatherInto('define', 'DefinePlugin');
export const provide = gatherInto('provide', 'ProvidePlugin');
