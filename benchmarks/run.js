// The library beside its peers. With the other scripts of `npm run bench`, it prints the tables in docs/performance.md.
const assert = require('node:assert/strict');
const { cpus } = require('node:os');
const { contenders, partsOf } = require('./contenders');
const { growth, probe } = require('./probing');
const { inTurns, median, printMeasures, printTable, ratios, short } = require('./rounds');

// webpack-chain marks its results with hidden fields, which JSON leaves out.
const comparable = (config) =>
  JSON.parse(
    JSON.stringify(config, (key, value) =>
      value instanceof RegExp ? String(value) : key.startsWith('__') ? undefined : value,
    ),
  );
const names = Object.keys(contenders);
const results = names.map((name) => comparable(contenders[name]()(partsOf(50))));
for (const [index, name] of names.entries())
  assert.deepEqual(results[index], results[0], `${name} builds another config`);

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}. All results agree.`);

const TITLES = { validated: 'script, with validation', sites: 'capturing the call sites alone' };
const rows = [...names, ...Object.keys(TITLES)];
const cold = inTurns(rows, 41, (name) => probe('primed', name, 10));
const warm = Object.fromEntries(
  [100, 1000].map((count) => [count, inTurns(rows, 9, (name) => probe('warm', name, count))]),
);
printTable(
  ['milliseconds', 'new process, 10', '100', '1,000'],
  rows.map((name) => [
    TITLES[name] ?? name,
    ...[cold, ...Object.values(warm)].map((times) => short(median(times[name]))),
  ]),
);

const edits = inTurns(['edits 100', 'passes 100', 'edits 1000', 'passes 1000'], 5, (name) =>
  probe('warm', ...name.split(' ')),
);

const loops = inTurns(['merge in a loop', 'webpack-merge in a loop'], 5, (name) => probe('warm', name, 1000));

printMeasures([
  ['script, new process, against webpack-merge', ratios(cold, 'script', 'webpack-merge')],
  ['merge, new process, against webpack-merge', ratios(cold, 'merge', 'webpack-merge')],
  ['script, 100 fragments, against webpack-merge', ratios(warm[100], 'script', 'webpack-merge')],
  ['script, 1,000 fragments, against webpack-chain', ratios(warm[1000], 'script', 'webpack-chain')],
  ['merge, 1,000 fragments, against webpack-merge', ratios(warm[1000], 'merge', 'webpack-merge')],
  [
    '`all = merge(all, fragment)` 1,000 times, against webpack-merge',
    ratios(loops, 'merge in a loop', 'webpack-merge in a loop'),
  ],
  ...['script', 'mixed', 'named', 'merge'].flatMap(growth),
  ['100 edits on 100 rules', edits['edits 100'], ' ms'],
  ['1,000 edits on 1,000 rules, against 100 on 100', ratios(edits, 'edits 1000', 'edits 100')],
  ['1,000 edits, against one pass and one `update` for each', ratios(edits, 'edits 1000', 'passes 1000')],
]);
