/** An archive member as `ls -l` would show it. */
import type { ArchiveMember } from '../../formats/archive/archive.js';

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
/** For user, group and others: the shift of their bits, and the bit and letter that replace `x`. */
const CLASSES = [
  [6, 0o4000, 's'],
  [3, 0o2000, 's'],
  [0, 0o1000, 't'],
] as const;

/** `rw-r--r-- 0/0   4176 Jan  1 00:00 1970`, in the host's time zone. */
export function describeMember({
  mode,
  uid,
  gid,
  size,
  date,
}: Pick<ArchiveMember, 'mode' | 'uid' | 'gid' | 'size' | 'date'>): string {
  return `${permissions(mode)} ${uid}/${gid} ${String(size).padStart(6)} ${localTime(date)}`;
}

function permissions(mode: number): string {
  return CLASSES.map(([shift, specialBit, special]) => {
    const bits = mode >> shift;
    const [on, off] = mode & specialBit ? [special, special.toUpperCase()] : ['x', '-'];
    return (bits & 4 ? 'r' : '-') + (bits & 2 ? 'w' : '-') + (bits & 1 ? on : off);
  }).join('');
}

function localTime(seconds: number): string {
  const time = new Date(seconds * 1000);
  const clock = [time.getHours(), time.getMinutes()].map((part) => String(part).padStart(2, '0'));
  return `${MONTHS[time.getMonth()]} ${String(time.getDate()).padStart(2)} ${clock.join(':')} ${time.getFullYear()}`;
}
