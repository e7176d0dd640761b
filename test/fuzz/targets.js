/** What is fuzzed: for each target, the seeds and the jobs that are run on them. */
import { OTHER_MACHINES } from './seeds.js';

const words = (text) => text.trim().split(/\s+/);
const lines = (text) => text.trim().split(/\n\s*/);

/** Every job on every seed. A job is a command line with `{}` for the seed, or one of read-all.js. */
const each = (seeds, jobs) =>
  words(seeds).flatMap((seed) =>
    lines(jobs).map((job) => ({ seed, args: words(job.replaceAll('{}', seed)) })),
  );

const others = (suffix) => OTHER_MACHINES.map((name) => name + suffix).join(' ');
const ELF_OBJECTS = `library.o library32.o program.o lto.o zlib.o ${others('.o')}`;
const ELF_IMAGES = `library.so library32.so program bare.so library.dll.so ${others('.so')}`;
const COFF_OBJECTS = 'library.obj big.obj program32.obj msvc.obj arm64.obj resources.obj';
const PE_IMAGES = 'library.dll library32.dll program.exe delayed.exe';
const ARCHIVES = 'library.a mixed.a thin.a bsd.a short.lib library.dll.a';

const LISTINGS = `
  nm -a -S --synthetic -C {}
  nm -f sysv --size-sort {}
  nm --json -n {}
  objdump -x {}
  objdump -s -r -w {}
  objdump --json -x {}
  size -A --common {}
  identify --json {}`;
const DYNAMIC_LISTINGS = `
  nm -D --synthetic {}
  objdump -T -R {}`;
const EDITS = `
  objcopy {} out
  strip {} -o out
  strip --strip-unneeded -R .eh_frame {} -o out
  objcopy --only-keep-debug {} out
  objcopy --add-section .new=symbols.txt --add-symbol new=.new:1 --prefix-symbols p {} out
  objcopy --compress-debug-sections {} out
  objcopy --decompress-debug-sections --weaken {} out
  objcopy -O binary {} out`;

const ELF_LINK = 'ld -e start -z max-page-size=16 -z common-page-size=16 --allow-shlib-undefined';
const PE_LINK = 'ld -m i386pep -e start --defsym _pei386_runtime_relocator=start';
const MINGW = '-b x86_64-w64-mingw32';

export const TARGETS = {
  'elf objects': each(ELF_OBJECTS, `${LISTINGS}\n readAll`),
  'elf images': each(ELF_IMAGES, `${LISTINGS}${DYNAMIC_LISTINGS}\n readAll`),
  'coff objects': each(COFF_OBJECTS, `${LISTINGS}\n readAll`),
  'pe images': each(`${PE_IMAGES} apisetschema.dll`, `${LISTINGS}\n objdump -p {}\n readAll`),
  archives: [
    ...each(ARCHIVES, 'nm -s {}\n ar tvO {}\n identify {}\n ranlib {}'),
    ...each(
      'library.a bsd.a',
      'ar x {}\n objdump -af {}\n ar r {} program.o\n strip -g {}\n size -t {}',
    ),
    ...each('short.lib library.dll.a', 'dlltool -I {}\n objdump -x {}'),
  ],
  'debug information': [
    ...each('dwarf5.o dwarf3.o clang.o stabs.o zlib.o zstd.o big.obj mips.o', 'nm -l {}'),
    ...each('dwarf5.so dwarf3.so linked.so debug.dll', 'nm -l {}\n addr2line -fie {} add add+9'),
  ],
  disassembly: each(
    'library.o program32.o library.so program bare.so msvc.obj library32.dll dwarf5.o',
    'objdump -dr {}\n objdump -dlSF -M intel {}\n objdump -d --prefix-addresses {}',
  ),
  dependencies: [
    ...each('program library.so', 'deps -L . program\n deps --json -L . --host program {}'),
    ...each('program.exe library.dll', 'deps -L . program.exe\n deps --dot -L . {}'),
    ...each('delayed.exe apisetschema.dll', 'deps -L . delayed.exe\n deps {}'),
  ],
  'elf editing': [
    ...each('library.o program32.o zlib.o clang.o mips.o arm.o', EDITS),
    ...each('library.so library32.so program bare.so dwarf5.so powerpc64.so', EDITS),
    ...each('plain.o', 'objcopy -O pe-x86-64 {} out\n objcopy -O elf32-x86-64 {} out'),
    ...each('program library32.so', 'objcopy -O srec {} out\n objcopy -O ihex {} out'),
  ],
  'pe editing': [
    ...each(`${COFF_OBJECTS} ${PE_IMAGES} debug.dll`, EDITS),
    ...each('library32.obj', 'objcopy -O elf32-i386 {} out'),
    ...each(PE_IMAGES, 'setResources\n winebuild --builtin {}'),
  ],
  'elf linking': [
    ...each(
      'library.o zlib.o',
      `${ELF_LINK} program.o {}
       ${ELF_LINK} -shared --build-id --eh-frame-hdr -z pack-relative-relocs {}
       ${ELF_LINK} -r {} program.o`,
    ),
    ...each(
      'program.o clang.o',
      `${ELF_LINK} -pie --gc-sections -M {} library.so
       ${ELF_LINK} -q {} library.o
       ${ELF_LINK} -r {} library.o`,
    ),
    ...each('library.so library.a thin.a', `${ELF_LINK} program.o {}`),
    ...each('library32.o library32.so', `${ELF_LINK} -m elf_i386 program32.o {}`),
    ...each('program32.o', `${ELF_LINK} -m elf_i386 {} library32.so`),
  ],
  'pe linking': [
    ...each(
      'library.obj big.obj',
      `${PE_LINK} program.obj {}
       ${PE_LINK} --shared --gc-sections --out-implib out.a --output-def out.def program.obj {}
       ${PE_LINK} -r program.obj {}`,
    ),
    ...each('program.obj', `${PE_LINK} -M --build-id {} library.dll.a\n ${PE_LINK} -r {}`),
    ...each('msvc.obj', `${PE_LINK} --noinhibit-exec {} library.obj`),
    ...each('library.dll library.dll.a short.lib library.lib', `${PE_LINK} program.obj {}`),
    ...each('resources.obj resources.res', `${PE_LINK} program.obj library.obj {}`),
    ...each('program32.obj library32.obj', 'ld -m i386pe --shared program32.obj library32.obj'),
  ],
  'lto linking': [
    ...each(
      'lto.o lto.a',
      `${ELF_LINK} -plugin-opt=library.o program.o {}
       ${ELF_LINK} -plugin-opt=library.o -shared --wrap add --whole-archive {}
       ${ELF_LINK} -plugin-opt=library.o -r program.o {}`,
    ),
    ...each('lto-program.o', `${ELF_LINK} -plugin-opt=program.o --gc-sections {} library.o`),
    ...each('lto.obj', `${PE_LINK} -plugin-opt=library.obj program.obj {}`),
  ],
  sysroots: [
    ...each('root/etc/ld.so.cache', 'deps --sysroot root user.so'),
    ...each(
      'uncached/etc/ld.so.conf uncached/etc/ld.so.conf.d/opt.conf',
      `deps --sysroot uncached user.so
       ${ELF_LINK} --sysroot=uncached program.o library.o user.so`,
    ),
    ...each('links.txt root/opt/lib/user.so', 'deps --sysroot root root/opt/lib/user.so'),
    ...each(
      'root/usr/lib/libgroup.so root/opt/lib/user.so root/etc/ld.so.conf.d/opt.conf',
      `${ELF_LINK} --sysroot=root -L=/usr/lib program.o -lgroup`,
    ),
  ],
  'linker scripts': [
    ...each('script.ld regions.ld', `${ELF_LINK} -M -T script.ld program.o library.o`),
    ...each('overlay.ld', `${ELF_LINK} -T {} program.o library.o`),
    ...each('script.ld', `${ELF_LINK} --oformat binary -T {} program.o library.o`),
    ...each('inputs.ld', `${ELF_LINK} program.o {}`),
    ...each('versions.map', `${ELF_LINK} -shared --version-script {} library.o`),
    ...each('dynamic.list', `${ELF_LINK} -shared --dynamic-list {} library.o`),
  ],
  'def files': [
    ...each(
      'library.def',
      `dlltool -d {} -l out.a -z out.def
       dlltool -m i386 -k -d {} -y out.a -e out.exp
       winebuild --def -E {}
       ${PE_LINK} --shared {} library.obj program.obj`,
    ),
    ...each('msvc.obj library32.obj', 'dlltool --export-all-symbols -z out.def {}'),
  ],
  winebuild: [
    ...each(
      'library.spec',
      `winebuild --def -E {}
       winebuild --dll -E {} -o out.o
       winebuild --dll -m32 -E {}
       winebuild --dll --fake-module -E {} -o out.dll
       winebuild --implib ${MINGW} -E {} -o out.a`,
    ),
    ...each('sets.spec', `winebuild --dll --data-only ${MINGW} -E {} -o out.dll`),
    ...each('program.o library.a code.def', 'winebuild --exe -F a.exe program.o {} -o out.o'),
    ...each('library.dll.so', 'winebuild --fixup-ctors {}'),
  ],
  resources: each('resources.res', 'readRes\n winebuild --resources {} -o out.o'),
  'hex records': each('image.hex image.srec', 'objdump -hs {}\n objcopy -O ihex {} out\n readAll'),
  'option files': [
    ...each('options.rsp', 'nm @{}\n nm --rsp-quoting=windows @{}'),
    ...each('symbols.txt', 'objcopy -w --localize-symbols {} library.o out'),
    ...each('renames.txt', 'objcopy --redefine-syms {} library.o out'),
    ...each('edit.mri', 'ar -M'),
  ],
  demanglers: each('mangled.txt', 'c++filt\n c++filt -t -p\n c++filt --no-recurse-limit'),
};
