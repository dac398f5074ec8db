import test from 'ava';
import { project, require, text } from '../../support/project.mjs';

/** Each script goes wrong on its second line. */
const MISTAKES = {
  'a list joins named entries': [
    "entry({ main: './a.js' })\nentry('./b.js')",
    /cannot add a list of modules to named entries\.\n.*\n {2}named at \S+:1 /,
  ],
  'named entries join a list': [
    "entry('./a.js')\nentry({ main: './b.js' })",
    /cannot add named entries to a list of modules\.\n.*\n {2}listed at \S+:1 /,
  ],
  'a function joins an entry': [
    "entry('./a.js')\nentry(() => './b.js')",
    /cannot add a function to a list of modules\.\n.*\n {2}listed at \S+:1 /,
  ],
  'two modules lack their brackets': [
    "\nentry('./a.js', './b.js')",
    /looks like a module[^]*Put several modules in an array/,
  ],
  'a block is in the wrong closure': [
    "\nfilename('a.js')",
    /filename\(\) does not belong at the top level\. It belongs in output\(\)/,
  ],
  'a top-level block is in a closure': [
    "output(() => {\ndefine('A', 1) })",
    /does not belong in output\(\)\. It belongs at the top level/,
  ],
  'a rule is outside module$': ['\nrule(() => {})', /It belongs in module\$\(\), in rule\(\), in oneOf\(\)/],
  'a block is misspelt': [
    "output(() => {\nfilname('a.js') })",
    /filname is not defined[^]*Did you mean filename\(\)\?/,
  ],
  'an imported block is misspelt': ["const { entyr } = require('webpkr/dsl');\nentyr('a')", /Did you mean entry\(\)\?/],
  'a name is no block': [
    'experiments(() => {\nunheardOf(true) })',
    /No block has that name[^]*experiments\(\{ unheardOf: /,
  ],
  'an imported name is no block': [
    "const { unheardOf } = require('webpkr/dsl');\nunheardOf('a')",
    /No block has that name[^]*extend\(\{ unheardOf: /,
  ],
  'a key of an item has no closure': [
    "devServer(() => headers(() => {\nvalue('a') }))",
    /in an object of headers\(\[\.\.\.\]\)/,
  ],
  'no list holds both values': [
    "watchOptions(() => { ignored(/a/)\nignored('b') })",
    /'b' cannot be added to \/a\/[^]*replace/,
  ],
  'a closure would drop items': [
    "devServer(() => { static$('a', 'b')\nstatic$(() => directory('c')) })",
    /this option is \['a', 'b'\]/,
  ],
  'a block has no name': ['\nblock(() => {})', /takes a name and a function/],
  'the commands of a block are not under their key': ["\nblock('a', () => {}, { $own() {} })", /is \{ commands \}/],
  'a command of a block is no function': [
    "\nblock('a', () => {}, { commands: { $own: 1 } })",
    /an object of functions/,
  ],
  'a command of a block lacks its $': ["\nblock('a', () => {}, { commands: { own() {} } })", /starts with \$/],
  'a command of a block would hide another': [
    "\nblock('a', () => {}, { commands: { $hide() {} } })",
    /already is a command/,
  ],
  'disable gets the block itself': ["\ndisable(block('a', () => {}))", /takes the name of one block/],
  'disable gets an unknown name': [
    "block('acme.css', () => {}); block('acme.html', () => {})\ndisable('acme.cs')",
    /Did you mean acme\.css\?\nThe named blocks are: .*acme\.css, acme\.html/,
  ],
  'disable is in a closure': ["output(() => {\ndisable('a') })", /It belongs at the top level/],
  'current gets a name': ["\ncurrent('env')", /takes no arguments/],
  'move has no place': ["\nmove({ plugin: 'A' })", /either \{ before \} or \{ after \}/],
  'move has two places': ["\nmove({ plugin: 'A' }, { before: { plugin: 'B' }, after: { plugin: 'C' } })", /either/],
  'move has an empty place': ["\nmove({ plugin: 'A' }, { before: undefined })", /is not a selector/],
  'move mixes kinds': ["\nmove({ plugin: 'A' }, { after: { loader: 'a' } })", /cannot put a plugin next to a loader/],
  'move gets entries': ["\nmove({ entry: 'a' }, { after: { entry: 'b' } })", /not entries/],
  'move would change lists': [
    "module$({ rules: [{ use: ['a', 'c'] }, { use: ['b', 'c'] }] })\nmove({ loader: 'a' }, { after: { loader: 'b' } })",
    /No list has both/,
  ],
  'move comes before its neighbour': [
    'module$({ rules: [{ test: /a/ }] })\nmove({ rule: /a/ }, { after: { rule: /b/ } })\nmodule$({ rules: [{ test: /b/ }] })',
    /added later at \S+:3 [^]*doLast\(\(\) => move/,
  ],
  'a block lacks its $': ['\nmodule(() => {})', /the block is module\$\(\)/],
  "an old option has the name of Node's global": ['node(() => {\nprocess(false) })', /process is not a function/],
  'loaders is used': ['module$(() => {\nloaders([]) })', /Its successor is rules/],
  'query is used': ['module$(() => rule(() => {\nquery({}) }))', /Its successor is options/],
  'jsonpFunction is used': ["output(() => {\njsonpFunction('a') })", /Its successor is chunkLoadingGlobal/],
  'an old name is still a block elsewhere': ["resolve(() => {\nroot('a') })", /Its successor is modules/],
  'a block has no value': ['\nmode()', /mode\(\) needs a value/],
  'a block has two values': ["\ntarget('web', 'es5')", /takes one value[^]*Put several in an array/],
  'a closure would drop the value before it': [
    "output(() => {\nlibrary('Lib', () => type('umd')) })",
    /would replace 'Lib'/,
  ],
  'functional blocks are prepended': [
    'prepend(() =>\nblocks([]))',
    /prepend\(\) does not reach into functional blocks/,
  ],
  'a value is a function': ["\nmode(() => 'none')", /mode\(\) takes a value, not a function/],
  'a closure returns its options': ["\noutput(() => ({ filename: 'a' }))", /called no block/],
  'a closure is async': ["\nproduction(async () => { await 0; mode('none') })", /returned a promise/],
  'a closure is missing': ["\ndoFirst(mode('none'))", /doFirst\(\) takes one closure, but got undefined/],
  'a condition is a function': ['\nwhen(() => false, () => {})', /would always count as true/],
  'two loaders lack their brackets': [
    "module$(() => rule(() => {\nuse('a', 'b') }))",
    /Put several loaders in an array/,
  ],
  'extend gets a function': ['\nextend(() => ({}))', /Call it/],
  'a plugin is no plugin': ['\nplugin({ title: 1 })', /takes a plugin, its class or its package/],
  'a plugin is not installed': ["\nplugin('absent-plugin')", /npm install --save-dev absent-plugin/],
  'a constructor throws': ["\nplugin(class Bad { constructor() { throw new Error('no') } })", /new Bad\(\) failed: no/],
  'a command is misspelt': [
    '\nspec({ plugins: { $psuh: [1] } })',
    /\$psuh at plugins is not a command[^]*Did you mean \$push\?/,
  ],
  'a misspelt command takes a function': ['\nspec({ mode: { $aply: () => 1 } })', /Did you mean \$apply\?/],
  'a spec has a bare value': [
    "mode('none')\nspec({ mode: 'production' })",
    /bare value 'production' at mode[^]*written at \S+:1 /,
  ],
  'a spec in a rule has a bare value': [
    "module$(() => rule(() => {\nspec({ type: 'asset' }) }))",
    /at module\.rule\.type/,
  ],
  '$push meets an object': [
    'output({})\nspec({ output: { $push: [1] } })',
    /\$push needs a list, but output is \{\}[^]*written at \S+:1 /,
  ],
  '$push gets no array': ['\nspec({ plugins: { $push: 1 } })', /\$push at plugins takes an array, not 1/],
  'a spec goes into a single value': [
    "cache(true)\nspec({ cache: { type: { $set: 'memory' } } })",
    /cache is true[^]*written at \S+:1 /,
  ],
  'a spec asks for an item that is not there': ["entry('a')\nspec({ entry: { 3: { $set: 'b' } } })", /asks for item 3/],
  '$set has company': ['\nspec({ output: { $set: {}, clean: { $set: true } } })', /cannot be used with clean/],
  'a function returns what push returned': [
    'plugins([])\nspec((config) => config.plugins.push(null))',
    /must stay an object/,
  ],
  'a function in a spec throws': [
    '\nspec((config) => { config.a.b = 1 })',
    /The function for the top of the config threw/,
  ],
  'a function in a spec calls a block': ["spec(() => {\nmode('none') })", /while the log was being applied/],
  'a path to remove is misspelt': ["\nremove('output.filname')", /Did you mean filename\?/],
  'a selector is misspelt': ["\nremove({ laoder: 'a' })", /Did you mean loader\?/],
  'a selector mixes kinds': ["\nremove({ plugin: 'A', loader: 'a' })", /is not a selector/],
  'a neighbour is of another kind': [
    "module$({ rules: [{ use: 'a' }] }); after({ loader: 'a' }, () => {\nrule({}) })",
    /only use\(\) can go/,
  ],
  'a rule with use gets options': [
    "module$({ rules: [{ test: /a/, use: 'a' }] }); edit({ rule: 'a' }, () => {\noptions({}) })",
    /Select the loader as well/,
  ],
  'an option of webpkr() is misspelt': ["\nrequire('webpkr')({ projectdir: '.' })", /Did you mean projectDir\?/],
  'an environment would hide a block': [
    "\nrequire('webpkr')({ environments: ['test'] })",
    /Write environments\('test'/,
  ],
  'a command would hide another': [
    "\nrequire('webpkr')({ commands: { $widen() {} } })",
    /already is a command called \$widen/,
  ],
  'the script is missing': ["\nrequire('webpkr')('./absent')()", /There is no script at absent/],
  'a value is against the schema': [
    "\nmode('prod')",
    /mode is 'prod', but webpack expects 'development', 'production' or 'none'/,
  ],
  'a block is called later': [
    "const { mode } = require('webpkr/dsl'); ext.later = globalThis.later =\n() => mode('none')",
    /no script runs/,
  ],
};

const PROBE = `
const webpkr = require('webpkr');
const outcomes = Array.from({ length: ${Object.keys(MISTAKES).length} }, (_, index) => {
  try {
    webpkr('./script' + index, { env: 'production' })();
    globalThis.later();
  } catch (error) {
    return { ours: error instanceof webpkr.WebpkrError, message: error.message };
  }
});
console.log(JSON.stringify(outcomes));`;

test('each mistake names its file and line, in the same words under NODE_ENV=production', async (t) => {
  const app = project(
    t,
    Object.fromEntries(Object.values(MISTAKES).map(([code], index) => [`script${index}.js`, code])),
  );
  const outcomes = await app.json(PROBE);
  Object.entries(MISTAKES).forEach(([title, [, words]], index) => {
    const { ours, message } = outcomes[index];
    t.true(ours, `${title}: ${message}`);
    t.regex(message, words, title);
    t.true(message.includes(`\n  at script${index}.js:2 `), `${title}: ${message}`);
  });
  t.deepEqual(await app.json(PROBE, { env: { NODE_ENV: 'production' } }), outcomes);
});

test("a script that exports a plain config is told what to do, and the user's own errors stay theirs", async (t) => {
  const app = project(t, { 'plain.js': "module.exports = { mode: 'none' }", 'own.js': 'name(somethingOfTheirOwn)' });
  const code = `console.log(JSON.stringify(['./plain', './own'].map((file) => { try { require('webpkr')(file)() } catch (error) { return String(error) } })))`;
  const [plain, own] = await app.json(code);
  t.regex(plain, /^WebpkrError: The script exports[^]*at plain\.js:1[^]*extend/);
  t.is(own, 'ReferenceError: somethingOfTheirOwn is not defined');
});

test("an option that only the project's webpack has is shown in its object form", async (t) => {
  const schema = structuredClone(require('webpack/schemas/WebpackOptions.json'));
  Object.assign(schema.definitions.Output.properties, { filenames: { type: 'boolean' }, port: { type: 'number' } });
  const files = {
    'node_modules/webpack/package.json': '{ "version": "5.999.0" }',
    'node_modules/webpack/schemas/WebpackOptions.json': JSON.stringify(schema),
  };
  const messages = await project(t, files, { only: [] }).json(text`
    const messageOf = (closure) => { try { require('webpkr')(() => output(closure))() } catch (error) { return error.message } }
    console.log(JSON.stringify([() => filenames(true), () => port(1), () => filenamez(1)].map(messageOf)))`);
  t.regex(messages[0], /Your webpack has this option here.* output\(\{ filenames: /);
  t.regex(messages[1], /Your webpack has this option here.* output\(\{ port: /);
  t.regex(messages[2], /Did you mean filename\(\)/);
});
