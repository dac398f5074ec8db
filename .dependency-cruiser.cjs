/** The folders of src/, lowest first. Each may import those in the rows above it. docs/architecture.md has their jobs. */
const LAYERS = [
  ['values'],
  ['wording'],
  ['lines', 'project'],
  ['source'],
  ['history'],
  ['engine'],
  ['rules', 'saved', 'loading'],
  ['webpack', 'merge'],
  ['edits'],
  ['commands'],
  ['schema', 'functional-blocks', 'inspect', 'trace'],
  ['compiler', 'secrets'],
  ['presets', 'dsl', 'check', 'processes'],
  ['report'],
  ['cli'],
  ['public'],
];

const directions = LAYERS.flatMap((layer, height) =>
  layer.map((folder) => ({
    name: `${folder}-imports-downwards`,
    severity: 'error',
    from: { path: `^src/${folder}/` },
    to: {
      path: '^src/',
      pathNot: `^src/(${[folder, ...LAYERS.slice(0, height).flat()].join('|')})/`,
      // A history is told in entries, whose type is the engine's.
      ...(folder === 'history' && { dependencyTypesNot: ['type-only'] }),
    },
  })),
);

module.exports = {
  forbidden: [
    ...directions,
    {
      name: 'no-cycle-at-run-time',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only', 'type-import'] } },
    },
    {
      name: 'folders-are-imported-through-their-index',
      severity: 'error',
      from: { path: '^src/([^/]+)/', pathNot: '^src/public/' },
      to: { path: '^src/', pathNot: ['^src/$1/', '^src/[^/]+/index\\.ts$'] },
    },
    {
      name: 'every-folder-has-a-layer',
      severity: 'error',
      from: { path: '^src/', pathNot: `^src/(${LAYERS.flat().join('|')})/` },
      to: {},
    },
    {
      name: 'the-engine-knows-nothing-of-webpack',
      severity: 'error',
      from: { path: '^src/(values|wording|lines|source|history|engine)/' },
      to: { path: 'node_modules/(webpack|@rspack)/' },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
