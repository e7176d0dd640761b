/** What `deps` prints: a tree, a graph, and the problems in words. */
import { escapeControls } from '../../bytes/palette.js';
import { baseName } from '../../bytes/paths.js';
import { demangleSymbol } from '../../demangle/demangle.js';
import type { Listing } from '../output/listing.js';
import type { DependencyReport, LoadedModule, Need, Problem, SearchRule } from './report.js';

const FORMATS: Record<LoadedModule['format'], string> = {
  elf: 'ELF',
  pe: 'PE',
  winelib: 'Winelib',
};
/** The rules that are worth a note in the tree. */
const RULES: Partial<Record<SearchRule, string>> = {
  rpath: 'RPATH',
  runpath: 'RUNPATH',
  'library-path': 'library path',
  manifest: 'manifest',
};
const KINDS: Partial<Record<Need['kind'], string>> = {
  interpreter: 'interpreter',
  optional: 'optional',
  delay: 'delay-loaded',
  forwarder: 'forwarded to',
};

/** Each library's own needs are shown once, at its place nearest the root. */
export function printTree(listing: Listing, { modules, versions }: DependencyReport): void {
  const [root] = modules;
  const children = spanningTree(modules);
  listing.out.line(
    `${listing.paint('heading', listing.safe(root.path))} (${FORMATS[root.format]}, ${root.machine})`,
  );
  const branches = ({ needs }: LoadedModule, indent: string) =>
    needs.map((need, index) => ({ need, indent, isLast: index === needs.length - 1 })).reverse();
  const pending = branches(root, '');
  for (let next; (next = pending.pop());) {
    const { need, indent, isLast } = next;
    listing.out.line(`${indent}${isLast ? '└── ' : '├── '}${describeNeed(listing, need)}`);
    const child = children.get(need);
    if (child)
      for (const branch of branches(child, indent + (isLast ? '    ' : '│   ')))
        pending.push(branch);
  }
  const newest = Object.entries(versions).map(([family, number]) => `${family}_${number}`);
  if (newest.length > 0)
    listing.out.line(`Newest versions needed: ${listing.safe(newest.join(', '))}`);
}

/** The need under which each module is expanded. */
function spanningTree(modules: readonly LoadedModule[]): Map<Need, LoadedModule> {
  const unplaced = new Map(modules.slice(1).map((module) => [module.path, module]));
  const children = new Map<Need, LoadedModule>();
  const queue = modules.slice(0, 1);
  for (const { needs } of queue) {
    for (const need of needs) {
      const module = unplaced.get(need.path ?? '');
      if (!module) continue;
      unplaced.delete(module.path);
      children.set(need, module);
      queue.push(module);
    }
  }
  return children;
}

function describeNeed(listing: Listing, { name, kind, path, rule }: Need): string {
  const absence = listing.paint(
    kind === 'delay' || kind === 'optional' ? 'warning' : 'error',
    'not found',
  );
  const place =
    path === null ? (rule === 'host' ? 'the host program' : absence) : listing.safe(path);
  const notes = [KINDS[kind], rule && RULES[rule]].filter(Boolean).join(', ');
  return `${listing.paint('symbol', listing.safe(name))} => ${place}${notes && listing.paint('comment', ` (${notes})`)}`;
}

/** A problem in full, on several lines. */
export function describeProblem({ neededBy, message, symbols, searched }: Problem): string {
  const lines = [
    `${neededBy}: ${message}`,
    ...symbols.map((symbol) => `    ${describeSymbol(symbol)}`),
  ];
  if (searched.length > 0) lines.push('  looked in:', ...searched.map((place) => `    ${place}`));
  return lines.join('\n');
}

function describeSymbol(name: string): string {
  const demangled = demangleSymbol(name, { style: name.startsWith('?') ? 'msvc' : 'auto' });
  return demangled === name ? name : `${name} (${demangled})`;
}

/** One Graphviz graph of all the reports. What is missing is red, and what loads later is dashed. */
export function printGraph({ out }: Listing, reports: readonly DependencyReport[]): void {
  const quote = (text: string) => `"${escapeControls(text).replace(/["\\]/g, '\\$&')}"`;
  const statements = new Set<string>();
  for (const { modules, problems } of reports) {
    for (const { path, needs } of modules) {
      statements.add(`${quote(path)} [label=${quote(baseName(path))}]`);
      for (const { name, kind, path: target, rule } of needs) {
        if (target === null)
          statements.add(`${quote(name)} [${rule ? 'style=dotted' : 'color=red, fontcolor=red'}]`);
        const isBroken = problems.some(
          ({ neededBy, library }) => neededBy === path && library === name,
        );
        const style = [
          isBroken && 'color=red',
          (kind === 'delay' || kind === 'optional') && 'style=dashed',
        ]
          .filter(Boolean)
          .join(', ');
        statements.add(`${quote(path)} -> ${quote(target ?? name)}${style && ` [${style}]`}`);
      }
    }
  }
  out.line('digraph dependencies {').line('  rankdir=LR;').line('  node [shape=box];');
  for (const statement of statements) out.line(`  ${statement};`);
  out.line('}');
}
