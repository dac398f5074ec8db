// Reads the schemas of webpack and webpack-dev-server into one graph of options.
import { createRequire } from 'node:module';
import { withNewerServerOptions, withOlderOptions } from './other-versions.mjs';

const require = createRequire(import.meta.url);
const webpackSchema = withOlderOptions(require('webpack/schemas/WebpackOptions.json'));
const devServerSchema = withNewerServerOptions(require('webpack-dev-server/lib/options.json'));

/** What the schemas cannot say, by the name of a definition. The first that applies wins. */
const TRAITS = {
  Entry: { merge: 'entry' },
  EntryDescription: { merge: 'point' },
  EntryItem: { merge: 'modules' },
  Externals: { merge: 'externals' },
  ResolveAlias: { merge: 'alias' },
  NoParse: { merge: 'condition' },
  RuleSetCondition: { merge: 'condition' },
  RuleSetConditionAbsolute: { merge: 'condition' },
  RuleSetGlobs: { merge: 'condition' },
  RuleSetUse: { merge: 'list' },
  RuleSetUseItem: { role: 'loader' },
  RuleSetRule: { role: 'rule' },
  WebpackPluginInstance: { role: 'plugin' },
  ResolvePluginInstance: { role: 'plugin' },
};

/** The options whose array is one value, such as a path of names, and no list that a second call could add to. */
const SINGLE_VALUES = [
  /^(target|stats\.children|devServer\.(open|server))\b/,
  /\.(library|libraryExport|integrity|external|alias)\b/,
];

/** The forms that a value may take, and the names of the definitions passed on the way to them. */
function flatten(schema, root, found = { forms: [], names: [] }) {
  if (schema.$ref) {
    const name = schema.$ref.split('/').pop();
    if (found.names.includes(name)) return found;
    found.names.push(name);
    return flatten(root.definitions[name], root, found);
  }
  const alternatives = schema.anyOf ?? schema.oneOf;
  if (alternatives) for (const alternative of alternatives) flatten(alternative, root, found);
  else found.forms.push(schema);
  return found;
}

const ids = new Map();
const options = new Map();

/** The nearest description on the way to a schema's forms. */
function descriptionOf(schema, root) {
  const inner = schema.$ref ? [root.definitions[schema.$ref.split('/').pop()]] : (schema.anyOf ?? schema.oneOf ?? []);
  return schema.description ?? inner.map((each) => descriptionOf(each, root)).find(Boolean);
}

/** An option: `{ forms, props, rest, item, merge, role, fn, abs }`, where `rest` is `'data'` when anything goes. */
function optionOf(schemas, root) {
  const found = { forms: [], names: [] };
  for (const schema of schemas) flatten(schema, root, found);
  const { forms, names } = found;
  const identity = forms.map((form) => ids.get(form) ?? ids.set(form, ids.size).get(form)).join();
  if (options.has(identity)) return options.get(identity);

  const traits = TRAITS[Object.keys(TRAITS).find((name) => names.includes(name))];
  const option = { forms, names, devServer: root === devServerSchema, ...traits };
  options.set(identity, option);
  const strings = forms.filter((form) => form.type === 'string');
  if (strings.length > 0 && strings.every((form) => form.absolutePath)) option.abs = true;
  if (forms.some((form) => form.instanceof === 'Function')) option.fn = true;
  if (option.role === 'plugin') return option;

  const arrays = forms.filter((form) => form.type === 'array');
  if (arrays.length > 0)
    option.item = optionOf(
      arrays.map((form) => form.items ?? {}),
      root,
    );
  if (arrays.length > 0 && arrays.length === forms.length) option.merge ??= 'list';

  const objects = forms.filter((form) => form.type === 'object');
  for (const key of new Set(objects.flatMap((form) => Object.keys(form.properties ?? {})))) {
    const parts = objects.map((form) => form.properties?.[key]).filter(Boolean);
    (option.props ??= {})[key] = optionOf(parts, root);
    (option.descriptions ??= {})[key] = descriptionOf(parts[0], root);
  }
  const open = objects.map((form) => form.additionalProperties ?? true).filter(Boolean);
  if (open.length > 0) option.rest = open.includes(true) ? 'data' : optionOf(open, root);
  if (objects.length > 0 && !option.rest) option.props ??= {};
  return option;
}

/** A rule's `parser` and `generator` are open in the schema. They take the options of any type of module. */
function anyModuleType(byType) {
  const borrowed = Object.values(byType.props).flatMap((option) => Object.entries(option.props ?? {}));
  return { forms: [], names: [], rest: 'data', borrowed: true, props: Object.fromEntries(borrowed.toReversed()) };
}

const kindOf = (form) => form.instanceof ?? (form.enum ? 'word' : form.type);

/** Marks an option that takes a list and other forms too. `singles` are the kinds of value that stand for one item. */
function markItems(option) {
  const standsAlone = (form) =>
    form.type === 'object'
      ? option.forms.includes(form) || !(option.props || option.rest)
      : !form.enum && option.forms.some((other) => kindOf(other) === kindOf(form));
  const words = option.forms.flatMap((form) => form.enum ?? []).filter((word) => typeof word === 'string');
  option.merge = 'items';
  option.singles = [...new Set(option.item.forms.filter(standsAlone).map(kindOf))];
  if (words.length > 0 && option.singles.includes('string')) option.words = words;
}

export function readOptions() {
  const config = optionOf([webpackSchema], webpackSchema);
  const { rules, parser, generator } = config.props.module.props;
  config.props.devServer = { ...optionOf([devServerSchema], devServerSchema), devServer: false };
  config.props.entry.rest.props.dependOn.merge = 'modules';
  for (const { option, step, path } of walk(config)) {
    const isNamed = step !== '*' && step !== '[]';
    if (isNamed && option.item && !option.merge && !SINGLE_VALUES.some((each) => each.test(path))) markItems(option);
  }
  rules.item.props.parser = anyModuleType(parser);
  rules.item.props.generator = anyModuleType(generator);
  return config;
}

/** A path such as `module.rules[].test`. */
export function pathTo(parent, step) {
  return parent === '' || step === '[]' ? parent + step : `${parent}.${step}`;
}

/** Each option once, shallowest first, with the way by which it was first reached. */
export function* walk(config) {
  const queue = [{ option: config, path: '' }];
  const seen = new Set([config]);
  for (const visit of queue) {
    yield visit;
    const { props = {}, rest, item } = visit.option;
    const steps = [...Object.entries(props), ['*', rest], ['[]', item]];
    for (const [step, option] of steps) {
      if (typeof option !== 'object' || seen.has(option) || (visit.option.borrowed && step !== '*')) continue;
      seen.add(option);
      queue.push({ option, parent: visit.option, step, path: pathTo(visit.path, step) });
    }
  }
}

const RESERVED = `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof var void while with yield`;
// A list of its own, so that the table does not depend on the Node that generates it.
const NODE_NAMES = `module exports require __dirname __filename global globalThis process console performance crypto fetch
  navigator localStorage sessionStorage document window self path`;
const TAKEN = new Set(`${RESERVED} ${NODE_NAMES}`.split(/\s+/));

/** The name of an option's block. A key such as `asset/inline` has none: it is given as a name. */
export function blockName(key) {
  if (!/^[A-Za-z_]\w*$/.test(key)) return undefined;
  return TAKEN.has(key) ? `${key}$` : key;
}
