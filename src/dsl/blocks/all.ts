import { OPTION_BLOCKS } from '../../webpack';
import { otherBlockNames } from '../mistakes';
import { after, before } from './before-after';
import { block } from './block';
import { blocks } from './blocks';
import { define, provide } from './define';
import { doFirst, doLast } from './do-first-last';
import { edit } from './edit';
import { environmentBlock, environments, notEnvironments, STANDARD_ENVIRONMENTS, when } from './environments';
import { extend } from './extend';
import { optionBlock } from './option';
import { minimizer, plugin } from './plugin';
import { prepend } from './prepend';
import { remove } from './remove';
import { replace } from './replace';
import { rule } from './rule';
import { spec } from './spec';
import { use } from './use';

const written = {
  ...Object.fromEntries(STANDARD_ENVIRONMENTS.map((name) => [name, environmentBlock(name)])),
  ...{
    rule,
    use,
    plugin,
    minimizer,
    define,
    provide,
    spec,
    extend,
    block,
    blocks,
    environments,
    notEnvironments,
    when,
  },
  ...{ doFirst, doLast, prepend, replace, remove, edit, before, after, performance: optionBlock('performance') },
};
otherBlockNames.push(...Object.keys(written));

/** Every block, by name. */
export const allBlocks: Record<string, unknown> = {};
for (const name of OPTION_BLOCKS) allBlocks[name] = optionBlock(name);
Object.assign(allBlocks, written);
