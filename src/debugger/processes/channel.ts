// Processes and threads that have no pipe to each other talk through the files of a private folder.
import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { unguarded } from '../compiler';

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (thrown) {
    return (thrown as NodeJS.ErrnoException).code === 'EPERM';
  }
}

export class Channel {
  constructor(readonly folder: string) {}

  /** A reader sees all of a message, or none of it. */
  post(name: string, message: unknown): void {
    const draft = join(this.folder, `draft-${process.pid}-${threadId}`);
    for (let tries = 0; tries < 100; tries++) {
      try {
        return unguarded(() => {
          writeFileSync(draft, JSON.stringify(message));
          renameSync(draft, join(this.folder, name));
        });
      } catch (thrown) {
        // The run is over, or else Windows has a reader on the file.
        if ((thrown as NodeJS.ErrnoException).code === 'ENOENT') return;
      }
    }
  }

  read<T>(name: string): T | undefined {
    try {
      return JSON.parse(readFileSync(join(this.folder, name), 'utf8')) as T;
    } catch {
      return undefined;
    }
  }

  readAll<T>(prefix: string): T[] {
    const names = readdirSync(this.folder).filter((name) => name.startsWith(prefix));
    return names.flatMap((name) => this.read<T>(name) ?? []);
  }

  /** Holds this thread until the message comes. If the supervisor is gone, this process ends with all of its group. */
  waitFor<T>(name: string): T {
    const supervisor = this.read<number>('supervisor');
    const cell = new Int32Array(new SharedArrayBuffer(4));
    for (;;) {
      const message = this.read<T>(name);
      if (message !== undefined) return message;
      if (!supervisor || !isAlive(supervisor)) process.kill(process.platform === 'win32' ? process.pid : 0, 'SIGKILL');
      Atomics.wait(cell, 0, 0, 4);
    }
  }
}
