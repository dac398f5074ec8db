module$(() => {
  rule(() => {
    test(/\.css$/);
    include('src');
    use('style-loader');
    use('css-loader', { sourceMap: true });
  });
});

production(() => {
  edit({ loader: 'css-loader' }, () => options({ sourceMap: false }));
});
