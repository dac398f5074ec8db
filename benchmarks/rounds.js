// Rounds of measurements, and their tables.
const { execFileSync } = require('node:child_process');

const node = (args, options) =>
  execFileSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 28, ...options });
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.round((values.length - 1) * share)];
const median = (values) => quantile(values, 0.5);
const short = (number) =>
  Number(number.toPrecision(number < 2 || number >= 100 ? 3 : 2)).toLocaleString('en', { maximumFractionDigits: 4 });

/** Each name's result in each round. They take turns, so that a busy moment on the machine hits them alike. */
function inTurns(names, rounds, measure) {
  const all = Array.from({ length: rounds }, () => names.map((name) => measure(name)));
  return Object.fromEntries(names.map((name, index) => [name, all.map((round) => round[index])]));
}

const ratios = (results, name, base) => results[name].map((result, round) => result / results[base][round]);

function printTable(head, rows) {
  console.log(`\n${[head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
}

/** Each measure is a title, the result of each round, and a unit. */
function printMeasures(measures) {
  printTable(
    ['measure', 'result', 'middle half of the rounds'],
    measures.map(([title, rounds, unit = '×']) => [
      title,
      short(median(rounds)) + unit,
      rounds.length > 1 ? `${short(quantile(rounds, 0.25))} to ${short(quantile(rounds, 0.75))}` : '',
    ]),
  );
}

module.exports = { inTurns, median, node, printMeasures, printTable, ratios, short };
