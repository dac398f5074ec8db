module.exports = require('webpkr')({ projectDir: __dirname, buildDir: 'build' });
