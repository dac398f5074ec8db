// Prints the tables in docs/performance.md: npm run bench
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { cpus } = require('node:os');
const { join } = require('node:path');
const { contenders, partsOf } = require('./contenders');

const node = (args) => execFileSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
const probe = (...args) => JSON.parse(node(['--expose-gc', join(__dirname, 'probe.js'), ...args.map(String)]));
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.round((values.length - 1) * share)];
const median = (values) => quantile(values, 0.5);
const short = (number) =>
  Number(number.toPrecision(number < 100 ? 2 : 3)).toLocaleString('en', { maximumFractionDigits: 5 });

/** Each name's result in each round. They take turns, so that a busy moment on the machine hits them alike. */
function inTurns(names, rounds, measure) {
  const all = Array.from({ length: rounds }, () => names.map(measure));
  return Object.fromEntries(names.map((name, index) => [name, all.map((round) => round[index])]));
}

const ratios = (results, name, base) => results[name].map((result, round) => result / results[base][round]);

function printTable(head, rows) {
  console.log(`\n${[head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
}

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
const cold = inTurns(rows, 31, (name) => probe('cold', name, 10));
const primed = inTurns(['script', 'merge', 'webpack-merge'], 31, (name) => probe('primed', name, 10));
const warm = Object.fromEntries(
  [10, 100, 1000].map((count) => [count, inTurns(rows, 9, (name) => probe('warm', name, count))]),
);
printTable(
  ['milliseconds', 'new process, 10', '10', '100', '1,000'],
  rows.map((name) => [
    TITLES[name] ?? name,
    ...[cold, ...Object.values(warm)].map((times) => short(median(times[name]))),
  ]),
);

function growth(name) {
  const times = inTurns([1000, 10000], 5, (count) => probe('fresh', name, count));
  const [small, large] = [1000, 10000].map((count) => probe('memory', name, count));
  return [
    [`${name}, 1,000 to 10,000 fragments: time`, ratios(times, 10000, 1000), 20],
    [`${name}, 1,000 to 10,000 fragments: memory kept`, [large.kept / small.kept], 20],
    [`${name}, 10,000 fragments: peak memory of the process`, [large.peak], 200, ' MB'],
  ];
}

const config = join(__dirname, 'large.config.js');
const commands = {
  evaluation: ['-e', `require(${JSON.stringify(config)})()`],
  value: [join(__dirname, '../dist/public/webpkr.js'), 'explain', 'module.rules[5000].use[0]', '--config', config],
  list: [join(__dirname, '../dist/public/webpkr.js'), 'explain', 'resolve.extensions', '--config', config],
};
const explain = inTurns(Object.keys(commands), 5, (name) => {
  const start = performance.now();
  node(commands[name]);
  return performance.now() - start;
});

const measures = [
  ['script, new process, against webpack-merge', ratios(cold, 'script', 'webpack-merge'), 0.8],
  ['merge, new process, against webpack-merge', ratios(cold, 'merge', 'webpack-merge'), 0.8],
  ['script, new process that has read an `exports` map', ratios(primed, 'script', 'webpack-merge'), 0.8],
  ['merge, new process that has read an `exports` map', ratios(primed, 'merge', 'webpack-merge'), 0.8],
  ['script, 100 fragments, against webpack-merge', ratios(warm[100], 'script', 'webpack-merge'), 0.6],
  ['script, 1,000 fragments, against webpack-chain', ratios(warm[1000], 'script', 'webpack-chain'), 2],
  ['merge, 10 fragments, against webpack-merge', ratios(warm[10], 'merge', 'webpack-merge'), 1],
  ['merge, 1,000 fragments, against webpack-merge', ratios(warm[1000], 'merge', 'webpack-merge'), 0.02],
  ...['script', 'mixed', 'merge'].flatMap(growth),
  ['`explain` of one loader in 10,000 fragments, against an evaluation', ratios(explain, 'value', 'evaluation'), 3],
  ['`explain` of a list with 10,000 writes, against an evaluation', ratios(explain, 'list', 'evaluation'), 3],
];
printTable(
  ['measure', 'result', 'middle half of the rounds', 'target', ''],
  measures.map(([title, rounds, target, unit = '×']) => [
    title,
    short(median(rounds)) + unit,
    rounds.length > 1 ? `${short(quantile(rounds, 0.25))} to ${short(quantile(rounds, 0.75))}` : '',
    `at most ${target}${unit}`,
    median(rounds) <= target ? 'met' : '**missed**',
  ]),
);
