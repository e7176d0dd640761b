/** Builds dist/: a bundle for each command, the toolchain's launchers, and the library. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { bundleCommands, commandNames } from './build/commands.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const require = createRequire(import.meta.url);
/** Other names under which compilers look for a command. Debian's MinGW only honours collect2. */
const ALIASES = { ld: ['ld.bfd', 'collect2'] };

/** Both entry points share their chunks, so that there is one ObjkitError class. */
function bundleLibrary() {
  return build({
    input: ['src/index.ts', 'src/node.ts'],
    external: Object.keys(require('../package.json').dependencies).map(
      (name) => new RegExp(`^${name}(/|$)`),
    ),
    platform: 'node',
    transform: { target: 'node20' },
    output: { dir: 'dist/lib', format: 'esm', comments: false },
  });
}

function writeLaunchers() {
  mkdirSync('dist/toolchain');
  writeFileSync('dist/toolchain/package.json', '{ "type": "commonjs" }\n');
  for (const name of commandNames().filter(
    (each) => !require(`../dist/cli/${each}.cjs`).command.own,
  )) {
    const script = [
      '#!/usr/bin/env node',
      `const { command, runProcess } = require('../cli/${name}.cjs');`,
      'runProcess(command, process.argv.slice(2));\n',
    ].join('\n');
    for (const alias of [name, ...(ALIASES[name] ?? [])]) {
      writeFileSync(`dist/toolchain/${alias}`, script, { mode: 0o755 });
      writeFileSync(`dist/toolchain/${alias}.cmd`, `@node "%~dp0${alias}" %*\r\n`);
    }
  }
}

function writeDeclarations() {
  rmSync('dist/types', { recursive: true, force: true });
  const tsc = require.resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--emitDeclarationOnly'], { stdio: 'inherit' });
}

for (const folder of ['cli', 'lib', 'toolchain']) {
  rmSync(`dist/${folder}`, { recursive: true, force: true });
}
await Promise.all([bundleCommands(), bundleLibrary()]);
writeLaunchers();
if (process.argv.includes('--types')) writeDeclarations();
