/** What `identify` prints. */
import type { Listing } from '../output/listing.js';
import type { Identity } from './identity.js';

const KINDS: Record<Identity['kind'], string> = {
  executable: 'executable',
  shared: 'shared library',
  relocatable: 'object',
  core: 'core dump',
  archive: 'archive',
};

export function printIdentity(listing: Listing, identity: Identity): void {
  const { path, format, kind, machine, bits, plugin } = identity;
  const traits = [
    `${format.toUpperCase()} ${format === 'pe' && kind === 'shared' ? 'DLL' : KINDS[kind]}`,
    listing.paint('keyword', machine),
    `${bits}-bit`,
    identity.endianness === 'big' && 'big-endian',
    identity.stripped ? 'stripped' : 'not stripped',
    identity.signed && 'signed',
    identity.dotnet && (identity.anyCpu ? '.NET for any CPU' : '.NET'),
    identity.wineBuiltin && 'Wine builtin',
    identity.winelib && 'Winelib module',
    identity.nodeAddon && listing.paint('good', 'Node addon'),
    plugin &&
      listing.paint(
        'good',
        `${plugin.toUpperCase()} plugin${identity.bundle ? ' in a bundle' : ''}`,
      ),
  ];
  listing.out.line(
    `${listing.paint('heading', listing.safe(path))}: ${traits.filter(Boolean).join(', ')}`,
  );
}
