module$(() => {
  rule(() => {
    test(/\.css$/);
    include('src');
    use('style-loader');
    use('css-loader', { importLoaders: 0 });
  });
});

production(() => {
  const MiniCssExtractPlugin = require('mini-css-extract-plugin');
  edit({ loader: 'style-loader' }, () => loader(MiniCssExtractPlugin.loader));
  plugin(MiniCssExtractPlugin, { filename: '[name].[contenthash].css' });
});
