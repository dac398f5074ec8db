// Runs probe.js, and what follows from its results.
const { join } = require('node:path');
const { inTurns, node, ratios } = require('./rounds');

// A flag for V8 makes Node drop its own code cache, so only the probe that needs one gets it.
const probe = (kind, ...args) =>
  JSON.parse(
    node([...(kind === 'memory' ? ['--expose-gc'] : []), join(__dirname, 'probe.js'), kind, ...args.map(String)]),
  );

function growth(name) {
  const times = inTurns([1000, 10000], 5, (count) => probe('fresh', name, count));
  const [small, large] = [1000, 10000].map((count) => probe('memory', name, count));
  return [
    [`${name}, 1,000 to 10,000 fragments: time`, ratios(times, 10000, 1000)],
    [`${name}, 1,000 to 10,000 fragments: memory kept`, [large.kept / small.kept]],
    [`${name}, 10,000 fragments: peak memory of the process`, [large.peak], ' MB'],
  ];
}

module.exports = { growth, probe };
