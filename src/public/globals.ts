// Types only: the blocks are globals while a script runs.
import type * as dsl from '../frontends/dsl/generated/declarations';
import type { Framework } from '../frontends/dsl';
import '../frontends/dsl/generated/globals';
import '../frontends/dsl/name-global';

type PerformanceBlock = typeof dsl.performance;
type ExternalBlock = typeof dsl.external;

/* eslint-disable @typescript-eslint/no-empty-object-type -- these merge with declarations made elsewhere */
declare module 'perf_hooks' {
  interface Performance extends PerformanceBlock {}
}

declare global {
  /** The base of every relative path. */
  const projectDir: string;
  const buildDir: string;
  const srcDirs: Record<string, string> & { js: string; css: string };
  /** A scratch object that the files of one evaluation share. */
  const ext: Record<string, unknown>;
  /** In a hook, the second argument that the framework passed. */
  const framework: Framework;
  /** What webpack-cli made of `--env`. */
  function cliArgs(): Record<string, unknown>;

  // The DOM's types have these names too, so they are declared in ways that merge with them.
  interface Performance extends PerformanceBlock {}
  interface External extends ExternalBlock {}
  var external: External;
  function open(value: boolean | string | object | undefined, closure?: () => void): void;
  interface name {}
}
