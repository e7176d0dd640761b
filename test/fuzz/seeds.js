/** Builds the files that the fuzzer damages, from fixtures/fuzz. Small seeds make cheap cases. */
import { cpSync } from 'node:fs';
import { fixture, OBJKIT } from '../support/paths.js';
import { check } from '../support/run.js';

/** The entries of `NEEDS` that the recipes use. */
export const SEED_NEEDS = ['binutils', 'gcc', 'mingw', 'mingw32', 'clang', 'lld', 'llvm'];

/** Machines that objkit reads and does not link for. */
export const OTHER_MACHINES = ['aarch64', 'arm', 'mips', 'mips64el', 'powerpc', 'powerpc64'];

const COMPILE = '-c -O1 -fcommon -fno-ident -ffile-prefix-map=$PWD=.';
const C = `${COMPILE} library.c`;
const CPP = `${COMPILE} -O0 -fno-rtti program.cpp`;
const SMALL = '-z max-page-size=16 -z common-page-size=16 -z norelro';
const SHARED = `-shared ${SMALL} -soname library.so --version-script versions.map`;
const SMALL_PE = '--file-alignment 32 --no-insert-timestamp';
const W64 = 'x86_64-w64-mingw32';
const W32 = 'i686-w64-mingw32';

const ELF = `
  gcc ${C} -fPIC -fcf-protection -o library.o
  gcc ${C} -fPIC -m32 -o library32.o
  gcc ${CPP} -o program.o
  gcc ${CPP} -m32 -fno-pic -o program32.o
  gcc ${C} -g -fPIC -ffunction-sections -o dwarf5.o
  gcc ${C} -gdwarf-3 -gdwarf64 -fPIC -O2 -o dwarf3.o
  gcc ${C} -gstabs -m32 -w -o stabs.o
  gcc ${C} -D__thread= -fno-pic -o plain.o
  gcc ${C} -flto -o lto.o
  gcc ${CPP} -flto -o lto-program.o
  clang-19 ${CPP} -g -o clang.o
  objcopy --compress-debug-sections=zlib dwarf5.o zlib.o
  objcopy --compress-debug-sections=zstd dwarf5.o zstd.o
  ld ${SHARED} --hash-style=both --build-id -z pack-relative-relocs library.o -o library.so
  ld ${SHARED} -m elf_i386 library32.o -o library32.so
  ld ${SHARED} dwarf5.o -o dwarf5.so
  ld ${SHARED} dwarf3.o -o dwarf3.so
  objcopy --strip-debug --add-gnu-debuglink=dwarf5.so dwarf5.so linked.so
  ld ${SMALL} -e start --allow-shlib-undefined -rpath . -I library.so program.o library.so -o program
  llvm-objcopy-19 --strip-sections library.so bare.so
  objcopy -O ihex -j .text -j .data --change-addresses 0x1fff0 library.so image.hex
  objcopy -O srec -j .text -j .data library.so image.srec`;

const otherMachine = (name) => `
  clang-19 --target=${name}-linux-gnu ${C} -fPIC -gline-tables-only -o ${name}.o
  ld.lld-19 -shared ${SMALL} ${name}.o -o ${name}.so`;

const PE = `
  sed -e '/^DESCRIPTION/,/SHARED/d' -e 's/BASE=.*//' library.def > plain.def
  ${W64}-gcc ${C} -o library.obj
  ${W64}-gcc ${C} -g -Wa,-mbig-obj -o big.obj
  ${W64}-gcc ${CPP} -o program.obj
  ${W64}-gcc ${C} -flto -o lto.obj
  ${W32}-gcc ${C} -o library32.obj
  ${W32}-gcc ${CPP} -o program32.obj
  clang-19 --target=x86_64-windows-msvc ${CPP} -o msvc.obj
  clang-19 --target=aarch64-windows-msvc ${C} -o arm64.obj
  ${W64}-windres --preprocessor=cat resources.rc -o resources.res
  ${W64}-windres resources.res -o resources.obj
  ${W64}-ld ${SMALL_PE} --shared -e 0 --build-id plain.def big.obj program.obj resources.obj -o debug.dll
  ${W64}-strip debug.dll -o library.dll
  ${W64}-dlltool -d plain.def -l library.dll.a
  llvm-dlltool-19 -m i386:x86-64 -d plain.def -l short.lib
  ${W64}-ld ${SMALL_PE} -e start program.obj library.dll.a --defsym _pei386_runtime_relocator=start -o program.exe
  ${W32}-ld ${SMALL_PE} -s --shared -e 0 library32.obj program32.obj -o library32.dll
  sed /DATA/d plain.def > code.def
  llvm-dlltool-19 -m i386:x86-64 -d code.def -l code.lib
  lld-link-19 -lldmingw -entry:start -subsystem:console -filealign:32 -force:unresolved -delayload:library.dll \
    -alternatename:__delayLoadHelper2=start -alternatename:_tls_used=start \
    -alternatename:counter=start program.obj code.lib -out:delayed.exe`;

const ARCHIVES = `
  ar rcD library.a library.o
  gcc-ar rcD lto.a lto.o
  ar rcD library.lib library.obj
  cp library32.o a-member-with-a-long-name.o
  ar rcD mixed.a a-member-with-a-long-name.o library.obj symbols.txt library.a
  ar rcDT thin.a library.o library.a
  llvm-ar-19 rc --format=bsd bsd.a a-member-with-a-long-name.o library.o`;

const WINE = `
  objkit winebuild --dll -E library.spec -F library.dll resources.res library.o host.def -o module.o
  ld -shared ${SMALL} -Bsymbolic module.o library.o -o library.dll.so
  objkit winebuild --dll --data-only -b ${W64} -E sets.spec -o apisetschema.dll`;

const USER = `-shared ${SMALL} library.so --defsym imported=1 --defsym __tls_get_addr=1`;

/** `deps` reads ld.so.conf only in a system that has no cache. */
const SYSROOTS = `
  mkdir -p root/opt/lib
  cp library.so root/opt/lib
  ld ${USER} -o user.so
  ld ${USER} -rpath '$ORIGIN/none:/linked/lib' -o root/opt/lib/user.so
  cp -r root uncached
  sed -i /include/d uncached/etc/ld.so.conf.d/opt.conf
  /sbin/ldconfig -X -r uncached
  mv uncached/etc/ld.so.cache root/etc`;

/** Fills `folder` with the fixtures and all that is made from them. */
export function buildSeeds(folder) {
  cpSync(fixture('fuzz'), folder, { recursive: true });
  const objkit = `objkit() { "${process.execPath}" "${OBJKIT}" "$@"; }`;
  const recipes = [objkit, ELF, ...OTHER_MACHINES.map(otherMachine), PE, ARCHIVES, WINE];
  check('sh', ['-ec', [...recipes, SYSROOTS].join('\n')], { cwd: folder });
}
