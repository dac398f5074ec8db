import { isPlain, SpecError, type Fields } from '../../../core/values';
import { show } from '../../../core/wording';
import { blockOf, checkedOptions, type Options } from '../feature';
import { named } from '../origins';
import type { Block } from '../protocol';
import { addRule } from '../util';

/** A name of file-loader's, in webpack's placeholders. */
function templateOf(name: string): string {
  const template = name
    // webpack's own `[ext]` has the dot in it.
    .replaceAll('.[ext]', '\0')
    .replace(
      /\[(?:md4:)?(?:content)?hash(?::hex)?(?::(\d+))?\]/g,
      (_, length) => `[contenthash${length ? `:${length}` : ''}]`,
    );
  const foreign = template
    .match(/\[[\w:]+\]/g)
    ?.find((each) => !/^\[(name|path|query|contenthash(:\d+)?)\]$/.test(each));
  if (!foreign) return template.replaceAll('\0', '[ext]');
  throw new SpecError(
    `The option name has ${foreign}${foreign === '[ext]' ? ' without a dot before it' : ''}, which asset modules do not have.`,
    {
      hint: 'They have [name], [path], .[ext], [query], [hash] and [hash:8]. For more, write a rule with generator.filename.',
    },
  );
}

/** The `generator` of an asset module, from the options of file-loader. */
function generatorOf({ name, outputPath, publicPath, emitFile }: Fields): Fields {
  for (const [option, value] of Object.entries({ name, outputPath, publicPath })) {
    if (value === undefined || typeof value === 'string') continue;
    throw new SpecError(
      `The option ${option} is ${show(value, 40)}, but only text can be translated for asset modules.`,
      {
        hint: `webpack gives a function other arguments than file-loader did. Write a rule with generator.${option === 'name' ? 'filename' : option}.`,
      },
    );
  }
  const template = name === undefined ? undefined : templateOf(name as string);
  // file-loader's outputPath is part of the URL, unless there is a publicPath.
  const inName = typeof outputPath === 'string' && outputPath !== '' && publicPath === undefined;
  const filename = inName ? `${outputPath.replace(/\/?$/, '/')}${template ?? '[contenthash][ext]'}` : template;
  const prefix = typeof publicPath === 'string' ? publicPath.replace(/(?<=[^/])$/, '/') : publicPath;
  const fields = { filename, outputPath: inName ? undefined : outputPath, publicPath: prefix, emit: emitFile };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

function assetBlock(name: string, options: Fields, known: readonly string[], rule: Fields): Block {
  const all = ['name', 'outputPath', 'publicPath', 'emitFile', 'esModule', ...known];
  const unknown = Object.keys(options).find((key) => !all.includes(key));
  if (unknown)
    throw new SpecError(`${name}() uses asset modules, which have nothing like the option ${unknown}.`, {
      hint: `It takes ${all.join(', ')}.`,
    });
  const fields = Object.entries(rule).filter(([, value]) => !isPlain(value) || Object.keys(value).length > 0);
  return blockOf((run, { match }) => {
    if (!match)
      throw new SpecError(`${name}() needs to know its files.`, { hint: `Write: match('*.png', [${name}()])` });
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
  if (mimetype === false) throw new SpecError('url() uses asset modules, which have nothing like mimetype: false.');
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
