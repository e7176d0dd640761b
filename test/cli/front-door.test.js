import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { check, fixture, objkit, OBJKIT, ROOT, TOOLCHAIN, workspace } from '../support/index.js';

describe('objkit', () => {
  it("prints the package's version", () => {
    const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    expect(objkit(['--version'])).toEqual({
      status: 0,
      stdout: `objkit ${version}\n`,
      stderr: '',
    });
  });

  it('lists its commands', () => {
    expect(objkit(['--help']).stdout).toMatch(/objkit toolchain +Print the folder/);
  });

  it('suggests a command for a mistyped one', () => {
    const { status, stderr } = objkit(['toolchian']);
    expect(status).toBe(1);
    expect(stderr).toContain("did you mean 'toolchain'?");
  });

  it.each([
    ['--verison', "did you mean '--version'?"],
    ['identify --jsno .', "did you mean '--json'?"],
    ['identify --json=1 .', "'--json' does not take an argument"],
    ['ld -sharde', "did you mean '-shared'?"],
    ['ld -z now=1', "'-z now' does not take an argument"],
    ['nm --target=elf64-x86_64', "did you mean 'elf64-x86-64'?"],
  ])('explains what is wrong with %s', (line, message) => {
    expect(objkit(line.split(' '))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(message),
    });
  });

  it.each(['help deps', 'deps -h'])('shows the help of a command for %s', (line) => {
    expect(objkit(line.split(' ')).stdout).toMatch(/^Usage: objkit deps /);
  });

  it('leaves the file after an optional argument alone', () => {
    const { stdout } = objkit(['identify', '--color', fixture('demo', 'greeting.o')]);
    expect(stdout).toContain('greeting.o\x1b[22m: ELF object');
  });

  it.each([
    ['objd', 'objdump'],
    ['nm ar --numer', '--numeric-sort'],
  ])('completes %s in bash', (line, completion) => {
    const script = `
      objkit() { "$NODE" "$OBJKIT" "$@"; }
      eval "$(objkit completion)"
      COMP_WORDS=(objkit ${line}) COMP_CWORD=${line.split(' ').length}
      _objkit_yargs_completions
      echo "\${COMPREPLY[@]}"`;
    const env = { NODE: process.execPath, OBJKIT, SHELL: 'bash' };
    expect(check('bash', ['-c', script], { env })).toBe(`${completion}\n`);
  });

  it('prints the same toolchain folder from anywhere', () => {
    expect(workspace().objkit(['toolchain']).stdout).toBe(`${TOOLCHAIN}\n`);
  });
});
