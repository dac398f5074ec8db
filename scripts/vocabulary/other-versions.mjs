// The options that the installed schemas lack, and that another supported version has. Each table goes by definition.

const flag = (versions) => ({ type: 'boolean', description: `An option of webpack ${versions}.` });
const flags = (names, versions) => Object.fromEntries(names.split(' ').map((name) => [name, flag(versions)]));

/** What webpack has dropped since 5.61. After an update of webpack, compare its schema with the one before. */
const WEBPACK = {
  Experiments: {
    asset: flag('5.61'),
    ...flags('layers topLevelAwait', 'up to 5.101'),
    outputModule: flag('up to 5.110'),
  },
  CssGeneratorOptions: { exportsConvention: { $ref: '#/definitions/CssGeneratorExportsConvention' } },
  Output: { cssHeadDataCompression: flag('5.91 to 5.96') },
  OptimizationMinimizeCss: { resolveCustomAtRules: flag('5.111') },
  OptimizationMinimizeHtml: flags('minifyJson minifySrcdoc minifyStyles', '5.110'),
  PerformanceOptions: flags(
    'embeddedSourceMaps entrypointOverlap unusedAliases unusedDefines unusedExternals unusedReexports unusedRules',
    '5.110',
  ),
};

export function withOlderOptions(installed) {
  const schema = structuredClone(installed);
  for (const [name, options] of Object.entries(WEBPACK)) Object.assign(schema.definitions[name].properties, options);
  const { properties: experiments } = schema.definitions.Experiments;
  const css = { type: 'object', additionalProperties: false, properties: { exportsOnly: flag('5.67 to 5.89') } };
  experiments.css = { description: experiments.css.description, anyOf: [experiments.css, css] };
  return schema;
}

/** What webpack-dev-server 6 adds. It needs a newer Node than this project does, so it cannot be a dev dependency. */
export function withNewerServerOptions(installed) {
  const schema = structuredClone(installed);
  const description = 'An option of webpack-dev-server 6.';
  const texts = { type: 'array', items: { type: 'string' } };
  schema.properties.allowedOrigins = { description, anyOf: [texts, { type: 'string' }] };
  Object.assign(schema.definitions.StaticObject.properties, {
    deny: { description, anyOf: [{ type: 'boolean' }, texts] },
    followSymlinks: { description, type: 'boolean' },
  });
  return schema;
}
