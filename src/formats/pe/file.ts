/** A PE image in the canonical model. */
import type { Codecs, Environment } from '../../bytes/environment.js';
import type { ByteSource } from '../../bytes/source.js';
import type { FileKind, ObjectFile } from '../../model/object-file.js';
import { HEAD_SIZE } from '../../model/target.js';
import { FileCharacteristic } from '../coff/constants.js';
import { CoffFamilyFile } from '../coff/file.js';
import { coffArchitecture } from '../coff/machines.js';
import { OptionalMagic } from './constants.js';
import { findPeSignature, readPeHeaders } from './headers.js';
import { PeImage } from './image.js';

/** Opens an image for its native headers and directories. */
export function openPeImage(source: ByteSource): PeImage {
  const signatureOffset = findPeSignature(source.head(HEAD_SIZE), source);
  if (signatureOffset === undefined) throw source.error('unrecognized', 'not a PE image');
  return new PeImage(source, readPeHeaders(source, signatureOffset));
}

class PeFile extends CoffFamilyFile {
  readonly format = 'pe';
  readonly kind: FileKind;
  readonly targetName: string;
  readonly startAddress: bigint;

  constructor(
    readonly native: PeImage,
    codecs: Codecs,
  ) {
    const { machine, characteristics } = native.header;
    const { magic, imageBase, addressOfEntryPoint } = native.optionalHeader;
    const bits = magic === OptionalMagic.Pe32Plus ? 64 : 32;
    super(native.reader, coffArchitecture(machine, bits), imageBase, codecs);
    this.kind = characteristics & FileCharacteristic.Dll ? 'shared' : 'executable';
    this.targetName = `pei-${this.architecture.targetSuffix}`;
    const entry = BigInt.asUintN(bits, imageBase + BigInt(addressOfEntryPoint));
    this.startAddress = addressOfEntryPoint === 0 ? 0n : entry;
  }
}

export function isPeImage(head: Uint8Array, source: ByteSource): boolean {
  return findPeSignature(head, source) !== undefined;
}

export function readPeFile(source: ByteSource, { codecs }: Environment): ObjectFile {
  return new PeFile(openPeImage(source), codecs);
}
