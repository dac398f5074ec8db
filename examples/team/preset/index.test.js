const assert = require('node:assert/strict');
const { test } = require('node:test');
const webpkr = require('webpkr');
const acme = require('.');

const configIn = (mode) => webpkr(() => acme.app({ title: 'Blog' }))({}, { mode });
const extracts = ({ plugins }) => plugins.some((plugin) => plugin.constructor.name === 'MiniCssExtractPlugin');

test('only production extracts the CSS', () => {
  assert.equal(extracts(configIn('production')), true);
  assert.equal(extracts(configIn('development')), false);
});

test("the app's files are below its name", () => {
  assert.equal(configIn('production').output.publicPath, '/blog/');
});
