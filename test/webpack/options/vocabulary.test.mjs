import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import dsl from 'webpkr/dsl';
import { generatedFiles } from '../../../scripts/vocabulary/index.mjs';
import { root } from '../../support/project.mjs';

test('the generated files are current (npm run generate)', (t) => {
  for (const [file, text] of Object.entries(generatedFiles()))
    t.true(readFileSync(join(root, file), 'utf8') === text, file);
});

test('the declared blocks are the exported ones', (t) => {
  const text = ['src/frontends/dsl/generated/declarations.ts', 'src/frontends/dsl/signatures.ts']
    .map((file) => readFileSync(join(root, file), 'utf8'))
    .join();
  const declared = [...text.matchAll(/^export declare const ([\w$]+)/gm)].map(([, name]) => name);
  t.deepEqual(declared.sort(), Object.keys(dsl).sort());
});

test('no block hides a global of Node, except performance', (t) => {
  t.deepEqual(
    Object.keys(dsl).filter((name) => name in globalThis),
    ['performance'],
  );
});
