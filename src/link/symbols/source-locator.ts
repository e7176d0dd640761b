import { attempt } from '../../bytes/error.js';
import { LineFinder } from '../../debug/line-finder.js';
import { readObject } from '../../formats/registry.js';
import type { ObjectFile } from '../../model/object-file.js';
import type { InputFile } from '../input-file.js';
import type { SectionId } from '../sections.js';
import type { Link } from '../state.js';

/** Says where a place in an input section is: in which function and, if the file tells, line. */
export function sourceLocator(link: Link): (section: SectionId, offset: number) => string {
  const locator = new SourceLocator(link);
  return (section, offset) => locator.describe(section, offset);
}

class SourceLocator {
  private readonly opened = new Map<InputFile, { object: ObjectFile; lines: LineFinder }>();

  constructor(private readonly link: Link) {}

  describe(section: SectionId, offset: number): string {
    const place = this.link.sections.describe(section, offset);
    // Damaged debug information must not hide the error that is being reported.
    const location = attempt(
      () => this.locate(section, offset),
      () => undefined,
    );
    const line = location?.line ? `${location.file}:${location.line}, ` : '';
    const within = location?.functionName
      ? ` in function \`${this.link.display(location.functionName)}'`
      : '';
    return line + place + within;
  }

  private locate(section: SectionId, offset: number) {
    const { sections, host } = this.link;
    const file = sections.fileOf(section);
    if (file.kind !== 'object') return undefined;
    let opened = this.opened.get(file);
    if (!opened) {
      const object = readObject(file.source, host);
      this.opened.set(file, (opened = { object, lines: new LineFinder(object) }));
    }
    // The model numbers sections otherwise, so go by the name and how many of that name precede.
    const name = sections.name(section);
    let earlier = 0;
    for (let other = section - 1; sections.file[other] === file.id; other--) {
      if (sections.name(other) === name) earlier++;
    }
    const match = [...opened.object.sections].filter((each) => each.name === name)[earlier];
    return match && opened.lines.nearestLine(match, offset);
  }
}
