module.exports = require('webpkr')({ projectDir: __dirname });
