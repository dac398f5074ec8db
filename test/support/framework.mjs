// A small app, and a config of the kind that a framework hands out, for the recipes to change.
import { text } from './project.mjs';

export const FRAMEWORK_APP = {
  'framework.config.js': `
    const { BannerPlugin, ProgressPlugin } = require('webpack');
    class StampPlugin {
      apply(compiler) { new BannerPlugin({ banner: '/*! stamped */', raw: true }).apply(compiler) }
    }
    module.exports = {
      mode: 'development',
      devtool: false,
      target: 'node',
      entry: { main: './src/index.js', admin: { import: './src/admin.js' } },
      output: { publicPath: '/', assetModuleFilename: 'assets/[name][ext]' },
      resolve: { extensions: ['.web.js', '.js'] },
      module: {
        rules: [
          process.env.LINT && { enforce: 'pre', loader: 'lint-loader' },
          {
            oneOf: [
              { test: [/\\.png$/, /\\.svg$/], type: 'asset/inline' },
              { test: /\\.js$/, exclude: /node_modules/, loader: require.resolve('babel-loader'), options: { presets: [['@babel/preset-env', { targets: 'ie 11' }]] } },
              null,
              { test: /\\.css$/, use: [require.resolve('style-loader'), false, 'css-loader'] },
              { test: /\\.scss$/, use: ['style-loader', { loader: require.resolve('css-loader'), options: { importLoaders: 1 } }, { loader: 'sass-loader' }] },
              { exclude: [/^$/, /\\.[cm]?js$/, /\\.(json|ejs)$/], type: 'asset/resource' },
            ],
          },
        ],
      },
      plugins: [process.env.PROGRESS && new ProgressPlugin(), new StampPlugin()],
      optimization: { minimizer: [new (require('terser-webpack-plugin'))()] },
    };`,
  'postcss.config.js': text`
    module.exports = {
      plugins: [
        {
          postcssPlugin: 'own',
          Declaration(rule) {
            rule.value = rule.value.replace('unset', 'post-processed')
          },
        },
      ],
    }`,
  'babel-plugin-shout.js': text`
    module.exports = () => ({
      visitor: {
        StringLiteral({ node }) {
          if (node.value === 'quiet') Object.assign(node, { value: 'LOUD', extra: null })
        },
      },
    })`,
  'loaders/svg-loader.js': 'module.exports = (text) => `module.exports = ${JSON.stringify(`component of ${text}`)}`',
  'src/index.js': `
    import svg from './logo.svg';
    import png from './logo.png';
    import query from './query.graphql';
    import platform from './platform';
    const word = () => 'quiet';
    console.log(JSON.stringify({ svg, png, query, platform, word: word(), polyfilled: global.polyfilled }));`,
  'src/admin.js': text`
    console.log(global.polyfilled)
    global.later = () => [require('./plain.css'), require('./theme.scss')]`,
  'src/polyfill.js': 'global.polyfilled = true',
  'src/platform.js': "export default 'any'",
  'src/platform.web.js': "export default 'web'",
  'src/logo.svg': '<svg/>',
  'src/logo.png': 'png',
  'src/query.graphql': '{ me }',
  'src/plain.css': '.plain { color: unset }',
  'src/theme.scss': '$value: unset; .theme { .inner { color: $value } }',
};
