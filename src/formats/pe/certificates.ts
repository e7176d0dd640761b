import { alignUp, hex } from '../../bytes/numbers.js';
import type { ByteSource } from '../../bytes/source.js';
import type { DataDirectory } from './native.js';
import { CERTIFICATE_HEADER } from './records.js';

/** An entry of the certificate table. Type 2 is an Authenticode signature, in PKCS #7. */
export interface PeCertificate {
  readonly revision: number;
  readonly type: number;
  readonly data: Uint8Array;
}

export const CERTIFICATE_ALIGNMENT = 8;

export function readCertificates(source: ByteSource, directory: DataDirectory): PeCertificate[] {
  const { rva: fileOffset, size } = directory;
  const table = source.read(fileOffset, size, 'the certificate table');
  const certificates: PeCertificate[] = [];
  for (let at = 0; at + CERTIFICATE_HEADER.size <= size;) {
    const { length, revision, type } = CERTIFICATE_HEADER.decode(table, at);
    if (length === 0) break;
    if (length < CERTIFICATE_HEADER.size || at + length > size) {
      const reason = `a certificate of 0x${hex(length)} bytes does not fit its table`;
      throw source.error('malformed', reason, fileOffset + at);
    }
    const data = table.subarray(at + CERTIFICATE_HEADER.size, at + length);
    certificates.push({ revision, type, data });
    at += alignUp(length, CERTIFICATE_ALIGNMENT);
  }
  return certificates;
}
