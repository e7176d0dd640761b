import { GNU_VERSION, VERSION } from '../bytes/version.js';
import type { Command } from './command.js';
import type { Option } from './options.js';

const FLAGS_WIDTH = 30;
const LINE_WIDTH = 100;
const RESPONSE_FILE_HELP = [
  { flags: '@FILE', help: 'Read more arguments from FILE' },
  { flags: '--rsp-quoting=posix|windows', help: 'How quotes and backslashes in it are read' },
];

/** Thrown by `--help` and `--version`, which end a command line wherever they stand. */
export class Reply extends Error {}

/** The command's own options, and those that every command has. */
export function allOptions<Settings>(command: Command<Settings>): Option<Settings>[] {
  const reply = (short: string | undefined, long: string, help: string, text: () => string) => ({
    flags: short ? `${short}, ${long}` : long,
    help,
    apply() {
      throw new Reply(text());
    },
  });
  return [
    ...command.options,
    reply(command.own ? '-h' : command.helpFlags, '--help', 'Show this help', () =>
      helpText(command),
    ),
    reply(command.versionFlags, '--version', 'Show the version', () => versionText(command)),
  ];
}

function versionText<Settings>({ name, own, version }: Command<Settings>): string {
  const compatibility = own ? '' : ` (compatible with GNU binutils ${GNU_VERSION})`;
  return version ?? `objkit ${name} ${VERSION}${compatibility}`;
}

/** Made here and not by yargs, which cannot show single-dash long options or optional arguments. */
function helpText<Settings>(command: Command<Settings>): string {
  const options = [...(command.own ? [] : RESPONSE_FILE_HELP), ...allOptions(command)];
  const usage = `Usage: objkit ${command.name} ${command.usage}`.trimEnd();
  const parts = [usage, command.summary, `Options:\n${helpRows(options)}`, command.epilogue?.()];
  return parts.filter(Boolean).join('\n\n');
}

export function helpRows(options: readonly { flags: string; help: string }[]): string {
  return options.map(({ flags, help }) => helpRow(flags, help)).join('\n');
}

function helpRow(flags: string, help: string): string {
  const indent = `\n${' '.repeat(FLAGS_WIDTH + 2)}`;
  const lines =
    help.match(new RegExp(`\\S.{0,${LINE_WIDTH - indent.length}}(?= |$)|\\S+`, 'g')) ?? [];
  const lead = flags.length < FLAGS_WIDTH ? flags.padEnd(FLAGS_WIDTH) : flags + indent;
  return `  ${lead}${lines.join(indent)}`;
}
