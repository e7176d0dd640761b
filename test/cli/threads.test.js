import { expect, it } from 'vitest';
import { describeWith, OBJKIT, workspace } from '../support/index.js';

describeWith(['gcc'], 'nm with threads', () => {
  const space = workspace({ 'a.c': 'int _Z1fv(void) { return 1; }', 'empty.c': '', text: 'text' });
  const shell = (script, threads) =>
    space.run('sh', ['-c', script], {
      env: { OBJKIT_THREADS: threads, NODE: process.execPath, OBJKIT },
    });
  const nm = '"$NODE" "$OBJKIT" nm -C';
  const prepare = 'gcc -c a.c empty.c; cp "$(gcc -print-file-name=libc.a)" big.a';

  it('prints what one thread does, with each message in its place', () => {
    const files = 'big.a a.o text empty.o absent '.repeat(8);
    const [one, three] = ['1', '3'].map((threads) =>
      shell(`${prepare}; ${nm} ${files} 2>&1`, threads),
    );
    expect(one.stdout).toMatch(/T f\(\)\nobjkit nm: text: /);
    expect([three.status, three.stdout === one.stdout]).toEqual([1, true]);
  });

  it('lists a later file while an earlier one is still being read', () => {
    // The first pipe ends only once the second was read, which is more than a pipe holds.
    const script = `${prepare}; mkfifo first second; exec 3<>first 4<>second
      ${nm} first second 3>&- 4>&- & cat big.a >&4; exec 4>&-; cat a.o >&3; exec 3>&-; wait $!`;
    const { status, stdout } = shell(script, '2');
    expect(stdout).toMatch(/^\nfirst:\n0+ T f\(\)\n\nsecond:\n[^]* printf\n/);
    expect(status).toBe(0);
  });
});
