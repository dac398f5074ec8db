// Regenerates the vocabulary from the installed webpack and webpack-dev-server: npm run generate
import { writeFileSync } from 'node:fs';
import { generatedFiles } from './vocabulary/index.mjs';

for (const [file, text] of Object.entries(generatedFiles()))
  writeFileSync(new URL(`../${file}`, import.meta.url), text);
