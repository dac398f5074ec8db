production(() => {
  output(() => filename('[name].[contenthash].js'));
});
