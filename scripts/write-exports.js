// Rewrites `exports` and `typesVersions` in package.json after an entry point is added or removed.
const { writeFileSync } = require('node:fs');
const { manifestFields } = require('./entries.js');

const file = require.resolve('../package.json');
writeFileSync(file, JSON.stringify({ ...require(file), ...manifestFields() }, null, 2) + '\n');
