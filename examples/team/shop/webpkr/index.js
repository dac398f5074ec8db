const acme = require('@acme/preset');

acme.app({ title: 'Shop' });

output(() => publicPath('/static/'));
disable('acme.banner');
