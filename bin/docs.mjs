/** Writes docs/commands.md from the commands' own option tables. With `--print`, prints it. */
import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { OBJKIT, ROOT } from '../test/support/paths.js';

const names = readdirSync(join(ROOT, 'src/cli/commands')).map((file) => basename(file, '.ts'));
const helpOf = (name) =>
  execFileSync(process.execPath, [OBJKIT, name, '--help'], { encoding: 'utf8' });

const page = `# Commands

Each command's \`--help\`. \`npm run docs\` makes this page from the option tables in the code.

In the commands that replace a GNU or Wine tool, a long option may be abbreviated, \`@FILE\` reads
arguments from a file, and an option that objkit lacks is refused by name. \`objkit completion\` prints
a completion script for bash or zsh.
${names.map((name) => `\n## ${name}\n\n\`\`\`text\n${helpOf(name)}\`\`\`\n`).join('')}`;

if (process.argv.includes('--print')) process.stdout.write(page);
else writeFileSync(join(ROOT, 'docs/commands.md'), page);
