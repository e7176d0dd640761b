/** Bundles the commands into dist/cli, each with all that it uses. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { build } from 'rolldown';
import { onDemand } from './on-demand.mjs';

/** The modules that a plain run of a command on an ELF file does without. */
const ON_DEMAND = [
  'bytes/zstd/decode.ts',
  'demangle/demangle.ts',
  'formats/coff/open.ts',
  'formats/elf/dynamic-sections.ts',
  'formats/pe/file.ts',
  'formats/raw/text-reader.ts',
  'inspect/input/targets.ts',
  'inspect/lines/find-lines.ts',
  'inspect/symbols/synthetic.ts',
];

/** And those that only some commands do without. */
const ALSO_ON_DEMAND = {
  nm: ['formats/elf/relocation-view.ts'],
  ld: [
    'formats/def/parse.ts',
    'formats/def/write.ts',
    'formats/archive/write/archive.ts',
    'formats/elf/write/compress-bytes.ts',
    'formats/implib/from-dll.ts',
    'formats/implib/library.ts',
    'formats/implib/export-object.ts',
    'formats/registry.ts',
    'formats/writers.ts',
    'host/lto-wrapper.ts',
    'link/elf/link-elf.ts',
    'link/input/stand-ins.ts',
    'link/map/link-map.ts',
    'link/pe/link-pe.ts',
    'link/pe/write/write-object.ts',
    'link/symbols/source-locator.ts',
  ],
};

/** ES modules that are bundles of their own, and are loaded only when they are used. */
const APART = { yargs: './yargs.mjs', './front-door.js': './front-door.mjs' };

const ENTRY = '\0entry';

export const commandNames = () =>
  readdirSync('src/cli/commands').map((file) => basename(file, '.ts'));

const bundledPackages = new Set();

async function bundle(
  file,
  { plugins = [], external = ['chalk', ...Object.keys(APART)], define, input },
) {
  const { output } = await build({
    input,
    plugins,
    external,
    makeAbsoluteExternalsRelative: false,
    platform: 'node',
    transform: { target: 'node20', define },
    // So that the chunks take what they share with the command from the command's own file.
    preserveEntrySignatures: 'allow-extension',
    optimization: { inlineConst: { mode: 'all' } },
    // typed-binary fills an object with all its exports, which would keep those that are not used.
    treeshake: { manualPureFunctions: ['__export'] },
    onwarn({ message }) {
      throw new Error(message);
    },
    output: {
      dir: 'dist/cli',
      format: file.endsWith('.mjs') ? 'esm' : 'cjs',
      entryFileNames: file,
      chunkFileNames: `${basename(file, '.cjs')}/[name].cjs`,
      paths: APART,
      comments: false,
      // V8 keeps a script that is all ASCII at one byte a character.
      charset: 'ascii',
      // Functions keep their names, for profiles and for the stack of an internal error.
      minify: { mangle: { keepNames: true } },
    },
  });
  for (const id of output.flatMap(({ moduleIds }) => moduleIds)) {
    const folder = /^.*node_modules[/\\](@[^/\\]+[/\\])?[^/\\]+/.exec(id)?.[0];
    if (folder) bundledPackages.add(folder);
  }
}

function bundleCommand(name) {
  const from = (path) => JSON.stringify(resolve('src/cli', path));
  const contents = `
    export { default as command } from ${from(`commands/${name}.ts`)};
    export { runProcess } from ${from('run.ts')};`;
  const entry = {
    name: 'entry',
    resolveId: { filter: { id: /^\0entry$/ }, handler: () => ENTRY },
    load: { filter: { id: /^\0entry$/ }, handler: () => contents },
  };
  const plugins = [entry, onDemand([...ON_DEMAND, ...(ALSO_ON_DEMAND[name] ?? [])])];
  return bundle(`${name}.cjs`, { input: ENTRY, plugins });
}

function writeLicences() {
  const notices = [...bundledPackages].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name}\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : `${license}\n`}`;
  });
  writeFileSync(
    'dist/cli/LICENSES.txt',
    `The bundles here include these packages.\n\n${notices.join('\n')}`,
  );
}

export async function bundleCommands() {
  const names = commandNames();
  const define = { COMMAND_NAMES: JSON.stringify(names) };
  await Promise.all([
    ...names.map(bundleCommand),
    bundle('objkit.cjs', { input: 'src/cli/main.ts', define }),
    bundle('front-door.mjs', { input: 'src/cli/front-door.ts' }),
    bundle('yargs.mjs', { input: 'yargs', external: [] }),
  ]);
  writeLicences();
}
