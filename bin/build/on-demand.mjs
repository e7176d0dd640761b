/**
 * Node scans all of a bundle before it runs any, so a command's size is its start-up time. This
 * plugin puts a module, and all that only it imports, in a chunk that the first call of one of its
 * functions loads. The source keeps its plain imports. To import anything but a function from such
 * a module is an error of the build.
 */
import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';

const STAND_IN = '\0on-demand:';
const EXPORTED_FUNCTION = /(?<=^export function\*? )\w+/gm;
/** How the bundler spells `import()` in CommonJS. The second step picks a module out of a chunk. */
const DEFERRED_REQUIRE =
  /Promise\.resolve\(\)\.then\(\(\) => (require\("[^"]+"\))\)(?:\.then\(\((\w+)\) => \2(\.[\w$]+)\))?/g;

/** The callers cannot wait for a promise. */
function requireAtOnce(code) {
  const result = code.replace(DEFERRED_REQUIRE, '$1$3');
  if (/Promise\.resolve\(\)|require\("[^"]+"\)\.then/.test(result))
    throw new Error('the bundler loads a chunk in a way that on-demand.mjs does not know');
  return result;
}

function standInFor(path) {
  const names = readFileSync(path, 'utf8').match(EXPORTED_FUNCTION) ?? [];
  return [
    'let loaded;',
    `const load = () => (loaded ??= import(${JSON.stringify(path)}));`,
    ...names.map((name) => `export const ${name} = (...args) => load().${name}(...args);`),
  ].join('\n');
}

/** `modules` are paths in src/. */
export function onDemand(modules) {
  const paths = modules.map((module) => resolve('src', module));
  const standIns = new Map(paths.map((path) => [STAND_IN + path, standInFor(path)]));
  const likelyImport = new RegExp(`/(${paths.map((path) => basename(path, '.ts')).join('|')}).js$`);
  return {
    name: 'on demand',
    resolveId: {
      filter: { id: likelyImport },
      handler(source, importer) {
        const id = STAND_IN + resolve(importer, '..', source.replace(/js$/, 'ts'));
        return standIns.has(id) ? id : null;
      },
    },
    load: { filter: { id: /^\0on-demand:/ }, handler: (id) => standIns.get(id) },
    renderChunk: requireAtOnce,
  };
}
