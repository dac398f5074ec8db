// Where a warm process starts. Node loads some of its own code at the first use, and that keeps the functions of `fs` that
// it finds. They must not be those of the first program's guard.
const fs = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');

async function start() {
  const [folder, copy] = [fs.mkdtempSync('sample-'), fs.mkdtempSync('copy-')];
  fs.cpSync(folder, copy, { recursive: true });
  await fs.promises.cp(folder, copy, { recursive: true });
  for (const each of [folder, copy]) fs.rmSync(each, { recursive: true });

  // `import` reads CommonJS files with this, and has to see the patches that each program tries in memory.
  const { readFileSync } = fs;
  const forward = (...args) => (fs.readFileSync === forward ? readFileSync : fs.readFileSync)(...args);
  fs.readFileSync = forward;
  await import('node:fs');
  fs.readFileSync = readFileSync;
  syncBuiltinESMExports();

  await import('./host.mjs');
}

void start();
