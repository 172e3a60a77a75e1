// Bundles for a browser, with the cache that outlives an install.
const compiler = require('webpack')({
  mode: 'production',
  entry: './plain/main.mjs',
  output: { filename: 'webpack.js' },
  cache: { type: 'filesystem' },
});
compiler.run((error, stats) => {
  if (error) throw error;
  if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString());
  compiler.close(() => {});
});
