plugin('html-webpack-plugin', { title: 'webpkr example' });
