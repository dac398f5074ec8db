import { isPlain, Refusal, type Fields } from '../../engine';
import { blockOf, checkedOptions, type Options } from '../feature';
import { named } from '../origins';
import type { Block } from '../protocol';
import { addRule } from '../util';

/** The `generator` of an asset module, from the options of file-loader. */
function generatorOf({ name, outputPath, publicPath, emitFile }: Fields): Fields {
  // webpack's own `[ext]` has the dot in it.
  const template = typeof name === 'string' ? name.replaceAll('.[ext]', '[ext]') : name;
  // file-loader's outputPath is part of the URL, unless there is a publicPath.
  const inName = typeof outputPath === 'string' && publicPath === undefined && typeof template !== 'function';
  const filename = inName ? `${outputPath.replace(/\/?$/, '/')}${template ?? '[hash][ext][query]'}` : template;
  const prefix = typeof publicPath === 'string' ? publicPath.replace(/(?<=[^/])$/, '/') : publicPath;
  const fields = { filename, outputPath: inName ? undefined : outputPath, publicPath: prefix, emit: emitFile };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

function assetBlock(name: string, options: Fields, known: readonly string[], rule: Fields): Block {
  const all = ['name', 'outputPath', 'publicPath', 'emitFile', 'esModule', ...known];
  const unknown = Object.keys(options).find((key) => !all.includes(key));
  if (unknown)
    throw new Refusal(`${name}() uses asset modules, which have nothing like the option ${unknown}.`, {
      hint: `It takes ${all.join(', ')}.`,
    });
  const fields = Object.entries(rule).filter(([, value]) => !isPlain(value) || Object.keys(value).length > 0);
  return blockOf((run, { match }) => {
    if (!match) throw new Refusal(`${name}() needs to know its files.`, { hint: `Write: match('*.png', [${name}()])` });
    addRule(run, { ...match, ...Object.fromEntries(fields) });
  });
}

/** Emits the files of the `match()` around it, and gives their URLs. */
export const file = named('file', (given?: Options) => {
  const options = checkedOptions('file', given);
  return assetBlock('file', options, [], { type: 'asset/resource', generator: generatorOf(options) });
});

/** Inlines the files of the `match()` around it. With a `limit` in bytes, larger ones are emitted. */
export const url = named('url', (given?: Options) => {
  const options = checkedOptions('url', given);
  const { limit = true, mimetype } = options;
  const dataUrl = typeof mimetype === 'string' ? { dataUrl: { mimetype } } : {};
  const rules = {
    true: { type: 'asset/inline', generator: dataUrl },
    false: { type: 'asset/resource', generator: generatorOf(options) },
  };
  const bySize = {
    type: 'asset',
    parser: { dataUrlCondition: { maxSize: Number(limit) } },
    generator: { ...generatorOf(options), ...dataUrl },
  };
  return assetBlock('url', options, ['limit', 'mimetype'], typeof limit === 'boolean' ? rules[`${limit}`] : bySize);
});
