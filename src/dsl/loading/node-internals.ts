import Module from 'node:module';

/** The parts of Node's CommonJS loader that require hooks have always relied on, and that its types leave out. */
export interface LoadedModule extends NodeJS.Module {
  _compile(code: string, file: string, format?: string): unknown;
}

interface Loader {
  new (id: string): LoadedModule;
  prototype: LoadedModule;
  _cache: Record<string, LoadedModule | undefined>;
  _extensions: Record<string, ((module: LoadedModule, file: string) => unknown) | undefined>;
  _load(request: string, parent: LoadedModule | undefined, ...rest: unknown[]): unknown;
  _resolveFilename(request: string, parent: LoadedModule | undefined): string;
  stripTypeScriptTypes?(code: string): string;
}

export const loader = Module as unknown as Loader;
