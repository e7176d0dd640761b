import { beforeAll, expect, it } from 'vitest';
import { describeWith, workspace } from '../../support/index.js';
import { assemble, compareLinks } from './compare.js';

const piece = (section, flags, symbol, size, alignment = 1) => `
  .section ${section},"${flags}"\n.balign ${alignment}\n.globl ${symbol}\n${symbol}: .fill ${size},1,${size}`;
const description = (symbol, index) => `
  .section meta,"ao",@progbits,${symbol}\n.balign ${1 << index}\nof_${symbol}: .byte ${index}`;

const SOURCES = {
  'a.o': `${piece('.text', 'ax', '_start', 5)} ${piece('.data', 'aw', 'a_data', 3, 4)}
    ${piece('.list.2', 'a', 'a2', 7, 2)} ${piece('.list.10', 'a', 'a10', 9, 8)}
    .comm shared,24,8\n.data\n.quad wanted, from_member\n.weak wanted, from_member`,
  'b.o': `${piece('.text', 'ax', 'b_text', 6, 16)} ${piece('.list.1', 'a', 'b1', 2, 4)}
    ${piece('.mixed', 'aw', 'b_mixed', 4)}\n.bss\n.skip 3
    .section .note.one,"a",@note\n.balign 4\n.long 0,0,1`,
  'member.o': `${piece('.text', 'ax', 'from_member', 11)} ${piece('.data', 'aw', 'm_data', 2)}`,
  'other.o': piece('.text', 'ax', 'from_other', 13),
  'ordered.o': `${piece('.text.late', 'ax', 'late', 3)} ${piece('.text.none', 'ax', 'none', 0)}
    ${piece('.text.last', 'ax', 'last', 2)} ${piece('.text.unlikely', 'ax', 'early', 5)}
    ${piece('.data', 'aw', 'datum', 1)}
    ${['datum', 'last', 'none', 'late', 'early'].map(description).join('')}`,
  'tbss.o': '.section .tbss,"awT",@nobits\n.balign 8\n.skip 20',
  'unordered.o': piece('meta', 'a', 'plain', 1),
};
const TEXT = '.text 0x10000 : { *(.text) }';
const sections = (body) => `SECTIONS { ${TEXT} ${body} }`;
const BOTH_MEMBERS = ['-u', 'from_member', '-u', 'from_other', 'libtwo.a'];

/** For each feature, a script and any arguments beside `a.o b.o`. */
const CASES = {
  'EXTERN, SEARCH_DIR and INPUT': [`EXTERN(from_other) SEARCH_DIR(.) INPUT(-ltwo) ${sections('')}`],
  'GROUP and AS_NEEDED': [
    `EXTERN(from_member) GROUP(AS_NEEDED(libtwo.a), other.o) ${sections('')}`,
  ],
  STARTUP: [`STARTUP(other.o) ${sections('')}`],
  TARGET: [`TARGET(binary) INPUT(part.ld) TARGET(elf64-x86-64) ${sections('')}`],
  'INCLUDE in a section': [sections('.list : { INCLUDE part.ld }')],
  'a script as an input': [sections(''), 'symbols.ld'],
  'a file that only a rule names': [sections('.other : { other.o(.text) } .rest : { b.o }')],
  'a file named by a rule comes first': [
    'SECTIONS { .l 0x1000 : { b.o(.list*) } .text : { *(.text) } }',
  ],
  'archive:member': [
    'SECTIONS { .one 0x1000 : { *two.a:other.o(.text) } .two : { libtwo.a:(.text) :b.o(.text) } }',
    ...BOTH_MEMBERS,
  ],
  'EXCLUDE_FILE of an archive': [
    'SECTIONS { .one 0x1000 : { EXCLUDE_FILE(*two.a a.o) *(.text) } .two : { *(.text) } }',
    ...BOTH_MEMBERS,
  ],
  'SORT of files': ['SECTIONS { .text 0x1000 : { SORT(*)(.text) } }', 'other.o', 'member.o'],
  INPUT_SECTION_FLAGS: [
    sections('.ro : { INPUT_SECTION_FLAGS(SHF_ALLOC & !SHF_WRITE) *(.l* .m*) }'),
  ],
  SORT_BY_NAME: [sections('.list : { *(SORT_BY_NAME(.list.*)) }')],
  '--sort-section': [sections('.list : { *(.list.*) }'), '--sort-section=alignment'],
  SORT_NONE: [sections('.list : { *(SORT_NONE(.list.*)) }'), '--sort-section=name'],
  '--unique': [sections('.list : { *(.list.*) }'), '--unique=.list.1*'],
  SHF_LINK_ORDER: [undefined, 'ordered.o', 'unordered.o'],
  'SHF_LINK_ORDER goes by load address, and may come first': [
    `SECTIONS { .meta 0x500 : { *(meta) } .text 0x10000 : { *(SORT(.text*)) }
       .data 0x20000 : AT(0x8000) { *(.data) } .note : { *(.note*) } }`,
    'ordered.o',
  ],
  'COMMON beside .bss': [sections('.bss : { *(.bss COMMON) }')],
  'orphans before a last move, by a hex number with a suffix': [sections('. += FFh; mark = .;')],
  'KEEP after another rule': [sections('.l : { *(.list*) KEEP(*(.list.1)) }'), '--gc-sections'],
  'ONLY_IF_RO and ONLY_IF_RW': [
    sections(
      '.ro : ONLY_IF_RO { *(.list.1 .mixed) } . += 64; .rw : ONLY_IF_RW { *(.list.1 .mixed) }',
    ),
  ],
  'section types': [
    sections(`.a (READONLY) : { *(.data) } .b (INFO) : { *(.list.1) } .c (NOLOAD) : { *(.mixed) }
      .d (TYPE = SHT_PROGBITS) : { LONG(0) LONG(0) LONG(2) }`),
  ],
  ALIGN_WITH_INPUT: [
    `MEMORY { rom : o = 0x1001, l = 4K ram : org = 0x8003, len = 4K }
     SECTIONS { .all : ALIGN_WITH_INPUT { *(.text .list* .note*) } > ram AT> rom .data : { *(.data) } > ram }`,
  ],
  'PROVIDE and HIDDEN': [
    sections(`PROVIDE(wanted = inner + 1); PROVIDE(inner = .); PROVIDE(unwanted = missing);
      PROVIDE(b_text = 1); HIDDEN(secret = .); PROVIDE_HIDDEN(from_member = 4);`),
  ],
  'compound assignments': [
    sections('x = 6; x += 3; x *= 5; x -= 1; x /= 2; x <<= 4; x >>= 1; x |= 5; x &= 0xfe;'),
  ],
  'an assignment replaces a definition': [sections('b_text = 0x40; "odd name" = a2; a-b = 1;')],
  'forward references': [
    `first = second + 1; ${sections('.d : { LONG(second) . += SIZEOF(.e); } .e : { *(.data) } second = .;')}`,
  ],
  '--defsym': [
    sections(''),
    '--defsym=wanted=b_text+0x10',
    '--defsym=alias=from_other',
    'libtwo.a',
  ],
  '--section-start': [
    sections('.data : { *(.data .note*) }'),
    '-Tdata=0x30000',
    '--section-start=.list.1=0x20000',
  ],
  'PT_NOTE in the order of sections': [
    undefined,
    '--build-id=0x11223344',
    '--section-start=.note.gnu.build-id=0x800000',
    '--section-start=.note.one=0x700000',
  ],
  'no segment for .tbss alone': [
    sections('.data : { *(.data .mixed .bss COMMON) } .tbss 0x50000 : { *(.tbss) }'),
    'tbss.o',
  ],
  SEGMENT_START: [
    'SECTIONS { . = SEGMENT_START("text-segment", 0) + SIZEOF_HEADERS; }',
    '-Ttext-segment=0x50000',
  ],
  'sections that an idle move does not keep': [
    sections('.a : { . = .; } .b : { . = ALIGN(. != 0 ? 8 : 1); } .c : { c = .; }'),
  ],
  'INSERT AFTER': ['SECTIONS { .list : { list = .; *(.list.*) } } INSERT AFTER .data;'],
  'INSERT BEFORE': ['SECTIONS { .list : { list = .; *(.list.*) } } INSERT BEFORE .text'],
  'PHDRS with the headers': [
    `PHDRS { self PT_PHDR PHDRS; code PT_LOAD FILEHDR PHDRS; data PT_LOAD AT(0x9000); note PT_NOTE; }
     SECTIONS { . = 0x10000 + SIZEOF_HEADERS; .text : { *(.text .list*) } :code
       .note : { *(.note*) } :code :note .data ALIGN(4K) : AT(0x9000) { *(.data .mixed) } :data .bss : { *(.bss COMMON) } }`,
  ],
  'an OVERLAY in regions': [
    `MEMORY { rom (rx) : o = 0x1000, l = 4K ram (w) : o = 0x8000, l = 4K }
     SECTIONS { .text : { *(.text .note*) } > rom
       OVERLAY : NOCROSSREFS { .one { *(.list.1) } .two { *(.list.10) } .three { *(.list.2) } } > ram AT> rom
       wanted = __load_stop_two; .data : { *(.data .mixed) } > ram }`,
  ],
  DATA_SEGMENT_RELRO_END: [
    sections(`. = DATA_SEGMENT_ALIGN(0x10000, 0x1000); .relro : { *(.data) }
      . = DATA_SEGMENT_RELRO_END(0, .); .data : { *(.mixed) } . = DATA_SEGMENT_END(.);`),
    '-z',
    'relro',
  ],
  FORCE_COMMON_ALLOCATION: ['FORCE_COMMON_ALLOCATION SECTIONS { .bss : { *(.bss COMMON) } }', '-r'],
  'the built-in layout under -N': [undefined, '-N'],
  'the built-in layout with large pages': [
    undefined,
    '-zmax-page-size=0x10000',
    '-znoseparate-code',
  ],
};

describeWith(['binutils'], 'the script language gives the layout that GNU ld does', () => {
  const work = workspace({ 'part.ld': '*(.list.1) BYTE(1)\n', 'symbols.ld': 'wanted = 0x1234;' });
  beforeAll(() => {
    assemble(work.cwd, SOURCES);
    work.check('ar', ['rcs', 'libtwo.a', 'member.o', 'other.o']);
  });

  it.for(Object.entries(CASES))('%s', ([, [script, ...args]]) => {
    expect(
      compareLinks(work.cwd, script, ['-znoexecstack', '-e_start', 'a.o', 'b.o', ...args]),
    ).toEqual({
      difference: undefined,
    });
  });
});
