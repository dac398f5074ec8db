// One measurement in a process of its own: node probe.js <primed|warm|fresh|memory> <contender> <fragments>
const { contenders, fragmentsOf, partsOf, variations } = require('./contenders');

const [kind, name, count] = process.argv.slice(2);
const load = contenders[name] ?? variations[name];

function prepare(prefix) {
  const made = partsOf(Number(count), prefix);
  if (/merge|helper/.test(name)) fragmentsOf(made);
  return made;
}

const parts = prepare();

const inputOf = (build, made) => build.prepare?.(made) ?? made;

function time(work) {
  const start = process.hrtime.bigint();
  work();
  return Number(process.hrtime.bigint() - start) / 1e6;
}

/** The median of as many runs as fit in a second, and at least five, after a third of a second of warming up. */
function median(work) {
  for (let spent = 0; spent < 300;) spent += time(work);
  const times = [];
  for (let spent = 0; spent < 1000 || times.length < 5; spent += times.at(-1)) times.push(time(work));
  return times.sort((a, b) => a - b)[times.length >> 1];
}

const measures = {
  /** Node's first look into any package's `exports` is slow. Under webpack-cli, it has happened before a config loads. */
  primed() {
    require.resolve('acorn');
    return time(() => load()(parts));
  },
  warm() {
    const build = load();
    return median(() => build(parts));
  },
  /** Each run has names of its own. V8 remembers the shapes of 1,000 names from run to run, but not of 10,000. */
  fresh() {
    const build = load();
    const times = Array.from({ length: 13 }, (_, run) => {
      const own = inputOf(build, prepare(`run${run}n`));
      return time(() => build(own));
    });
    return times.slice(6).sort((a, b) => a - b)[3];
  },
  /** Megabytes: what the config and its log keep, and the most that the whole process has held. */
  memory() {
    const build = load();
    build(inputOf(build, partsOf(10)));
    const input = inputOf(build, parts);
    global.gc();
    const before = process.memoryUsage().heapUsed;
    global.kept = build(input);
    global.gc();
    return { kept: (process.memoryUsage().heapUsed - before) / 2 ** 20, peak: process.resourceUsage().maxRSS / 1024 };
  },
};

console.log(JSON.stringify(measures[kind]()));
