// Reads the schemas of webpack and webpack-dev-server into one graph of options.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const webpackSchema = require('webpack/schemas/WebpackOptions.json');
const devServerSchema = structuredClone(require('webpack-dev-server/lib/options.json'));

// What webpack-dev-server 6 adds. It needs a newer Node than this project does, so it cannot be a dev dependency.
const texts = { type: 'array', items: { type: 'string' } };
devServerSchema.properties.allowedOrigins = { anyOf: [texts, { type: 'string' }] };
Object.assign(devServerSchema.definitions.StaticObject.properties, {
  deny: { anyOf: [{ type: 'boolean' }, texts] },
  followSymlinks: { type: 'boolean' },
});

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
    option.props ??= {};
    option.props[key] = optionOf(objects.map((form) => form.properties?.[key]).filter(Boolean), root);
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

export function readOptions() {
  const config = optionOf([webpackSchema], webpackSchema);
  const { rules, parser, generator } = config.props.module.props;
  config.props.devServer = { ...optionOf([devServerSchema], devServerSchema), devServer: false };
  config.props.entry.rest.props.dependOn.merge = 'modules';
  rules.item.props.parser = anyModuleType(parser);
  rules.item.props.generator = anyModuleType(generator);
  return config;
}

/** Each option once, shallowest first, with the way by which it was first reached. */
export function* walk(config) {
  const queue = [{ option: config }];
  const seen = new Set([config]);
  for (const visit of queue) {
    yield visit;
    const { props = {}, rest, item } = visit.option;
    const steps = [...Object.entries(props), ['*', rest], ['[]', item]];
    for (const [step, option] of steps) {
      if (typeof option !== 'object' || seen.has(option) || (visit.option.borrowed && step !== '*')) continue;
      seen.add(option);
      queue.push({ option, parent: visit.option, step });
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
