// Writes the types of the blocks. Each points into webpack's own types by the way that its option was reached.
import { helpByHand, helpForOptions } from './help.mjs';
import { blockName, walk } from './options.mjs';

/** Names that Node's types or the DOM's declare already. `globals.ts` deals with them. */
const DECLARED_ELSEWHERE = ['external', 'name', 'open', 'performance'];

/** webpack-dev-server is no peer, so its types may be absent. Its options are typed from its schema. */
function typeFromSchema({ forms, item }) {
  const types = forms.flatMap((form) => {
    if (form.enum) return form.enum.map((value) => JSON.stringify(value));
    if (form.instanceof) return form.instanceof === 'Function' ? 'Callback' : form.instanceof;
    if (form.type === 'array') return `readonly (${typeFromSchema(item)})[]`;
    return { object: 'Record<string, unknown>', integer: 'number' }[form.type] ?? form.type ?? 'unknown';
  });
  return [...new Set(types)].join(' | ');
}

function signaturesOf(option, type) {
  const buildsItem = option.merge === 'list' || (option.merge === 'items' && !option.props && !option.rest);
  const scope = buildsItem ? option.item : option;
  const closure = (scope.props || scope.rest || scope.role) && !option.fn;
  return [
    option.merge !== 'list' && `Value<${type}>`,
    (option.merge === 'list' || option.singles?.length > 0) && `List<${type}>`,
    option.rest && `Named<${type}>`,
    closure && 'Scope',
  ].filter(Boolean);
}

function blockTypes(config) {
  const aliases = [];
  const types = new Map();
  const blocks = new Map();
  const visits = [...walk(config)];
  for (const { option, parent, step } of visits) {
    const outer = types.get(parent);
    const derived = { '*': `Rest<${outer}>`, '[]': `Item<${outer}>` }[step] ?? `Part<${outer}, '${step}'>`;
    const type = !parent ? 'Configuration' : option.devServer ? typeFromSchema(option) : derived;
    const alias = !option.devServer && (option.props || option.rest || option.item) && `Option${aliases.length}`;
    if (alias) aliases.push(`type ${alias} = ${type};`);
    types.set(option, alias || type);
  }
  // The first signature types a callback's parameters, and `test` is mostly called in a rule.
  const ruleFirst = visits.toSorted((a, b) => (b.option.role === 'rule') - (a.option.role === 'rule'));
  for (const { option } of ruleFirst.filter((visit) => !visit.option.borrowed)) {
    for (const [key, part] of Object.entries(option.props ?? {})) {
      const name = blockName(key);
      if (!name) continue;
      // Options of one name and the same forms need only one signature.
      const likeness = JSON.stringify([part.borrowed, part.forms], (field, value) =>
        field === 'description' ? undefined : value,
      );
      const known = blocks.get(name) ?? blocks.set(name, new Map()).get(name);
      if (!known.has(likeness)) known.set(likeness, signaturesOf(part, types.get(part)));
    }
  }
  const byName = new Map(
    [...blocks].map(([name, known]) => [name, [...new Set([...known.values()].flat())].join(' & ')]),
  );
  byName.set('performance', byName.get('performance$'));
  for (const name of helpByHand().keys()) byName.delete(name);
  return { aliases, byName: [...byName].sort(([a], [b]) => (a < b ? -1 : 1)) };
}

export function writeDeclarations(config) {
  const { aliases, byName } = blockTypes(config);
  const help = helpForOptions(config);
  const lines = byName.map(([name, type]) => `${help.get(name)}\nexport declare const ${name}: ${type};`);
  // An alias refers only to earlier ones, so going backwards finds all that are in use.
  const used = new Set(lines.join().match(/Option\d+/g));
  const needed = aliases.toReversed().filter((alias) => {
    const [name, ...others] = alias.match(/Option\d+/g);
    if (used.has(name)) for (const other of others) used.add(other);
    return used.has(name);
  });
  return [
    "import type { Configuration } from 'webpack';",
    "import type { Callback, Item, List, Named, Part, Rest, Scope, Value } from '../option-types';",
    '',
    "export * from '../signatures';",
    '',
    ...needed.reverse(),
    '',
    ...lines,
  ].join('\n');
}

export function writeGlobals(config) {
  const help = new Map([...helpForOptions(config), ...helpByHand()]);
  const names = [...help.keys()].filter((name) => !DECLARED_ELSEWHERE.includes(name)).sort();
  return [
    "import type * as dsl from './declarations';",
    '',
    'declare global {',
    // `typeof` does not carry the help along.
    ...names.map((name) => `${help.get(name)}\nconst ${name}: typeof dsl.${name};`.replace(/^/gm, '  ')),
    '}',
  ].join('\n');
}
