const MiniCssExtractPlugin = require('mini-css-extract-plugin');
const { BannerPlugin } = require('webpack');
const { block, current, development, devtool, doFirst, doLast, mode, module$ } = require('webpkr/dsl');
const { output, plugin, production, rule, spec, use } = require('webpkr/dsl');

exports.files = block('acme.files', () => {
  // Defaults, which an app may override with one line.
  doFirst(() => {
    // webpack warns if nothing sets it.
    mode(current().mode);
    output({ clean: true, publicPath: '/' });
    production(() => output({ filename: '[name].[contenthash].js' }));
    development(() => devtool('source-map'));
  });
});

exports.css = block('acme.css', () => {
  const extracts = current().mode === 'production';
  module$(() => {
    rule({ test: /\.css$/ }, () => {
      // By their paths, since the app need not have these loaders.
      use(extracts ? MiniCssExtractPlugin.loader : require.resolve('style-loader'));
      use(require.resolve('css-loader'));
    });
  });
  if (extracts) plugin(MiniCssExtractPlugin, { filename: '[name].[contenthash].css' });
});

exports.html = block('acme.html', (title) => {
  plugin('html-webpack-plugin', { title });
});

exports.banner = block('acme.banner', () => {
  plugin(BannerPlugin, { banner: 'Copyright Acme' });
});

exports.folder = block(
  'acme.folder',
  (name) => {
    // Last, so that it applies to the path that the app ends up with.
    doLast(() => spec({ output: { publicPath: { $below: name } } }));
  },
  { commands: { $below: (name, path) => `${path}${name}/` } },
);

exports.app = block('acme.app', ({ title }) => {
  exports.files();
  exports.css();
  exports.html(title);
  exports.banner();
  exports.folder(title.toLowerCase());
});
