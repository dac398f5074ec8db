// Each feature block builds a small app with real webpack and the real loader or plugin.
import test from 'ava';
import { project, text } from '../../support/project.mjs';

function app(t, blocks, files, options) {
  const config = `const { ${'createConfig match setMode setDevTool customConfig entryPoint babel typescript css postcss sass less vue html extractText file url uglify eslint defineConstants setEnv'.replaceAll(' ', ', ')} } = require('webpkr/blocks');
module.exports = createConfig([setMode('development'), setDevTool(false), customConfig({ target: 'node', output: { publicPath: '/' } }),
${blocks}]);`;
  return project(t, { 'webpack.config.js': config, ...files }, options);
}

const prints = test.macro(async (t, blocks, files, expected) => {
  const made = app(t, blocks, files);
  await made.build();
  t.regex(await made.output(), expected);
});

const JSX = {
  'src/index.js': text`
    import React from 'react'
    import { renderToStaticMarkup as html } from 'react-dom/server'
    console.log(html(<b>hi</b>))`,
};
test(
  'babel compiles JSX, and its calls add up',
  prints,
  "babel({ presets: ['@babel/preset-react'], cacheDirectory: false }), babel({ presets: ['@babel/preset-env'] })",
  JSX,
  /^<b>hi<\/b>$/,
);

const TYPESCRIPT = {
  'tsconfig.json': '{ "compilerOptions": { "types": [], "rootDir": "src" }, "include": ["src"] }',
  'src/index.ts': "import { n } from './other'; enum E { A = 2 } console.log(E.A * n)",
  'src/other.ts': 'export const n: number = 21',
};
test('typescript compiles TypeScript', prints, "typescript({ configFileName: 'tsconfig.json' })", TYPESCRIPT, /^42$/);
test(
  'the published webpack-blocks-ts runs unchanged',
  prints,
  "require('webpack-blocks-ts')({ silent: true })",
  TYPESCRIPT,
  /^42$/,
);

const SUFFIX =
  "postcss({ plugins: [{ postcssPlugin: 'own', Once(root) { root.walkRules((rule) => { rule.selector += ':seen' }) } }] })";

test('Sass, Less and PostCSS apply in the right order, and the CSS is extracted', async (t) => {
  const made = app(
    t,
    `match('*.scss', [css(), ${SUFFIX}, sass({ includePaths: ['shared'] }), extractText('all.css')]), match('*.less', [css(), ${SUFFIX}, less({ math: 'always' }), extractText('all.css')]), css(), ${SUFFIX}`,
    {
      'src/index.js': "import './a.scss'; import './b.less'; import './c.css'",
      'src/a.scss': "@use 'sizes'; .a { .inner { width: sizes.$size * 2 } }",
      'shared/_sizes.scss': '$size: 2px;',
      'src/b.less': '@size: 6px; .b { .inner { width: @size / 2 } }',
      'src/c.css': '.c { color: red }',
    },
  );
  const files = await made.build();
  t.regex(files['all.css'], /\.a \.inner:seen \{\s+width: 4px[^]*\.b \.inner:seen \{\s+width: 3px/);
  t.notRegex(files['all.css'], /\.c/);
  t.regex(files['main.js'], /\.c:seen/);
});

test('sass and less alone bring the whole chain, and extractText alone takes it', async (t) => {
  const files = await app(t, 'extractText(), sass(), less()', {
    'src/index.js': "import './a.scss'; import './b.less'",
    'src/a.scss': '.a { b { top: 0 } }',
    'src/b.less': '.c { d { top: 0 } }',
  }).build();
  const [name] = Object.keys(files);
  t.regex(name, /^css.main\.\w{8}\.css$/);
  t.regex(files[name], /\.a b[^]*\.c d/);
});

test(
  'css.modules hashes class names',
  prints,
  'css.modules(), extractText()',
  {
    'src/index.js': "import styles from './a.css'; console.log(styles['my-title'])",
    'src/a.css': '.my-title { color: red }',
  },
  /^a--my-title--[\w-]{5}$/,
);

test('file emits assets, and url inlines those below its limit', async (t) => {
  const made = app(
    t,
    "match('*.jpg', [file({ name: '[name].[ext]', outputPath: 'img' })]), match('*.png', [url({ limit: 10, name: '[name].[ext]' })]), match('*.gif', [url({ mimetype: 'a/b' })])",
    {
      'src/index.js': text`
        console.log(
          ['a.jpg', 'small.png', 'large.png', 'c.gif']
            .map((name) => require('./assets/' + name))
            .join(' '),
        )`,
      'src/assets/a.jpg': 'jpg',
      'src/assets/small.png': 'png',
      'src/assets/large.png': 'png'.repeat(9),
      'src/assets/c.gif': 'gif',
    },
  );
  t.deepEqual(Object.keys(await made.build()), ['img/a.jpg', 'large.png', 'main.js']);
  t.is(await made.output(), '/img/a.jpg data:image/png;base64,cG5n /large.png data:a/b;base64,Z2lm');
});

test('vue compiles a single-file component, with its style', async (t) => {
  const made = app(t, "vue(), css(), extractText('a.css')", {
    'src/index.js': text`
      import { createSSRApp } from 'vue'
      import { renderToString } from 'vue/server-renderer'
      import App from './App'
      renderToString(createSSRApp(App)).then(console.log)`,
    'src/App.vue':
      '<template><p>{{ n * 2 }}</p></template><script setup>const n = 21</script><style>p { color: red }</style>',
  });
  t.regex((await made.build())['a.css'], /color: red/);
  t.is(await made.output(), '<p>42</p>');
});

test('eslint reports a lint error, in the files of its match', async (t) => {
  const files = {
    'eslint.config.js': "module.exports = [{ rules: { 'no-debugger': 'error' } }]",
    'src/index.js': "import './vendor/a.js';\ndebugger;",
    'src/vendor/a.js': 'debugger;',
  };
  const [all, some] = await Promise.all(
    ['eslint()', "match(['*.js', '!*vendor*'], [eslint()])"].map((blocks) => app(t, blocks, files).webpack()),
  );
  t.regex(all.all, /vendor.a\.js/);
  t.regex(some.all, /index\.js\s+2:1 +error .*no-debugger/);
  t.notRegex(some.all, /1:1 +error/);
  t.is(some.status, 1);
});

test('constants and variables are replaced, through one plugin each', async (t) => {
  const made = app(
    t,
    "defineConstants({ A: 'a' }), match('*.js', [defineConstants({ B: { n: 1 } })]), setEnv({ C: 'default' }), setEnv(['D'])",
    {
      'src/index.js': 'console.log(A, B.n, process.env.C, process.env.D)',
    },
  );
  await made.build([], { env: { D: 'given' } });
  t.is(await made.output(), 'a 1 default given');
  t.deepEqual(
    await made.json(
      "console.log(JSON.stringify(require('./webpack.config').plugins.map((each) => each.constructor.name)))",
    ),
    ['DefinePlugin', 'EnvironmentPlugin'],
  );
});

test('uglify minifies, with old options and also where terser-webpack-plugin is not installed', async (t) => {
  const files = {
    'src/index.js': text`
      ;(function () {
        var longName = process.argv
        console.log(longName.length, longName.length)
        console.info('dropped')
      })()`,
  };
  const old =
    "uglify({ cache: true, sourceMap: true, uglifyOptions: { compress: { warnings: false, drop_console: ['info'] } } })";
  const [translated, builtIn] = await Promise.all([
    app(t, old, files).build(),
    app(t, 'uglify()', files, { only: ['webpack', 'webpack-cli'] }).build(),
  ]);
  t.notRegex(translated['main.js'], /longName|dropped/);
  t.notRegex(builtIn['main.js'], /longName/);
  t.regex(builtIn['main.js'], /dropped/);
});

test('html writes a page that loads the bundle', async (t) => {
  t.regex(
    (await app(t, "html({ title: 'A <title>' })", { 'src/index.js': '' }).build())['index.html'],
    /<title>A .*<script[^>]+src="\/main\.js"/s,
  );
});

test('a missing loader or plugin gives the npm install line, at the line of its block', async (t) => {
  const cases = {
    'babel()': 'babel-loader @babel/core',
    'sass()': 'style-loader css-loader sass-loader sass',
    'html()': 'html-webpack-plugin',
    'eslint()': 'eslint-webpack-plugin eslint',
    'vue()': 'vue-loader',
  };
  for (const [blocks, packages] of Object.entries(cases)) {
    const { stderr } = await app(t, blocks, {}, { only: ['webpack'] }).webpkr(['check']);
    t.regex(stderr, new RegExp(`at webpack\\.config\\.js:3 .*\nRun: npm install --save-dev ${packages}\n$`));
  }
});

test('only what the config uses is loaded', async (t) => {
  const made = app(t, "babel(), css(), match('*.png', [url()])", {});
  const loaded = await made.json(
    "require('./webpack.config'); require('webpkr/presets'); console.log(JSON.stringify(Object.keys(require.cache).filter((file) => file.includes('node_modules'))))",
  );
  t.deepEqual(loaded.map((file) => /node_modules.([^\\/]+)/.exec(file)[1]).sort(), [
    'glob-to-regexp',
    'immutability-helper',
  ]);
});

test('a config written for webpack-blocks builds in both environments', async (t) => {
  const made = project(t, {
    'webpack.config.js': `
      const webpack = require('webpack');
      const autoprefixer = require('autoprefixer');
      const b = require('webpkr/blocks');
      module.exports = b.createConfig([
        b.entryPoint('./src/main.js'),
        b.setOutput('./build/bundle.js'),
        b.babel(),
        b.match(['*.css', '!*node_modules*'], [b.css(), b.postcss({ plugins: [autoprefixer({ overrideBrowserslist: ['safari 10'] })] })]),
        b.match(['*.gif', '*.png'], [b.file()]),
        b.setEnv({ NODE_ENV: process.env.NODE_ENV }),
        b.env('development', [b.devServer(), b.devServer.proxy({ '/api': { target: 'http://localhost:3000' } }), b.sourceMaps()]),
        b.env('production', [b.uglify(), b.addPlugins([new webpack.LoaderOptionsPlugin({ minimize: true })])]),
      ]);`,
    'src/main.js': text`
      import './a.css'
      import logo from './a.png'
      document.title = logo + ' in ' + process.env.NODE_ENV`,
    'src/a.css': 'a { user-select: none }',
    'src/a.png': 'png',
  });
  for (const NODE_ENV of ['development', '', 'production']) {
    const files = await made.build([], { folder: 'build', env: NODE_ENV ? { NODE_ENV } : {} });
    t.true(Object.keys(files).some((name) => name.endsWith('.png')));
    t.regex(files['bundle.js'], /-webkit-user-select/);
    t.regex(files['bundle.js'], new RegExp(` in .{0,12}${NODE_ENV || 'development'}`));
    t.is(
      files['bundle.js'].includes('sourceMappingURL=data:application/json;charset=utf-8;base64,ey'),
      NODE_ENV !== 'production',
    );
  }
});
