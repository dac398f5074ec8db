// The comment that an editor shows for each block.
import { readFileSync } from 'node:fs';
import { blockName, pathTo, walk } from './options.mjs';

const MOST_PLACES = 6;

/** The blocks whose types are written by hand, each with its comment. */
export function helpByHand() {
  const text = readFileSync(new URL('../../src/frontends/dsl/signatures.ts', import.meta.url), 'utf8');
  const found = text
    .replaceAll('\r\n', '\n')
    .matchAll(/^(\/\*\*(?:(?!\*\/)[^])*\*\/)\nexport declare const ([\w$]+)/gm);
  return new Map([...found].map(([, comment, name]) => [name, comment]));
}

/** In a comment, one of these would end it, and the other would start a tag. */
function asCommentText(description) {
  return description
    .replace(/\s+/g, ' ')
    .replaceAll('*/', '*\\/')
    .replace(/(?<= )@/g, '\\@');
}

function commentOf(pathsByDescription) {
  const places = [...pathsByDescription].map(
    ([description = 'The schema does not describe it.', path]) => `\`${path}\`: ${asCommentText(description)}`,
  );
  if (places.length === 1) return `/** ${places[0]} */`;
  const more = places.length > MOST_PLACES ? ['It is an option in more places too.'] : [];
  return ['/**', [...places.slice(0, MOST_PLACES), ...more].map((line) => ` * ${line}`).join('\n *\n'), ' */'].join(
    '\n',
  );
}

/** For each option's block, what the schemas say of the options that have its name. A rule's comes first. */
export function helpForOptions(config) {
  const blocks = new Map();
  const rank = ({ option, path }) => (path === '' ? 0 : option.role === 'rule' ? 1 : 2);
  for (const { option, path } of [...walk(config)].sort((a, b) => rank(a) - rank(b))) {
    for (const [key, description] of Object.entries(option.descriptions ?? {})) {
      const name = blockName(key);
      if (!name) continue;
      const places = blocks.get(name) ?? blocks.set(name, new Map()).get(name);
      if (!places.has(description)) places.set(description, pathTo(path.replace('defaultRules[]', 'rules[]'), key));
    }
  }
  blocks.set('performance', blocks.get('performance$'));
  return new Map([...blocks].map(([name, places]) => [name, commentOf(places)]));
}
