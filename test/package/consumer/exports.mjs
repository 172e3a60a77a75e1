// Reports each named module's exports, and those that differ between `import` and `require`.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const report = {};
for (const specifier of process.argv.slice(2)) {
  const imported = await import(specifier);
  const required = require(specifier);
  report[specifier] = {
    imported: Object.keys(imported).sort(),
    required: Object.keys(required).sort(),
    differing: Object.keys(required).filter((name) => imported[name] !== required[name]),
    missing: Object.keys(required).filter((name) => required[name] === undefined),
  };
}
console.log(JSON.stringify(report));
