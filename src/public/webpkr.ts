#!/usr/bin/env node
import { main } from '../cli';

// A config may leave a timer or a watcher running.
void main(process.argv.slice(2)).then((status) => process.exit(status));
