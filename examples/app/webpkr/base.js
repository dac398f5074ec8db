context('.');
entry('./src/index.js');

output(() => {
  filename('[name].js');
  clean(true);
});

define('GREETING', JSON.stringify('Built by webpkr'));

// A default, which any other line may override.
doFirst(() => mode('development'));

development(() => devtool('source-map'));
production(() => mode('production'));
