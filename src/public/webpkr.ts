#!/usr/bin/env node
import { main } from '../debugger/cli';

/** Only the copy of webpkr that made a config knows its log, so the project's own command goes before this one. */
function projectsCommand(): string {
  try {
    return require.resolve('./node_modules/webpkr/dist/public/webpkr.js', { paths: [process.cwd()] });
  } catch {
    return __filename;
  }
}

const command = projectsCommand();
if (command === __filename) void main(process.argv.slice(2));
else require(command);
