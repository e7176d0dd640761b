/** Prints any node, and holds the rules for names. */

import { isLower, reject } from '../scanner.js';
import { asOperand, printBraced, printLiteral, printOperation } from './print-expressions.js';
import { printFunction, printType } from './print-types.js';
import type { TreePrinter } from './printer.js';
import { type Conversion, Kind, type Lambda, type Node, type Template } from './tree.js';

/** Appends the source form of `node`. */
export function print(out: TreePrinter, node: Node): void {
  switch (node.kind) {
    case Kind.Identifier:
    case Kind.Word:
    case Kind.Builtin:
    case Kind.Structor:
    case Kind.Argument:
      return out.write(node.text);
    case Kind.Qualified:
    case Kind.Modified:
    case Kind.Reference:
    case Kind.MemberPointer:
    case Kind.FunctionType:
    case Kind.Array:
    case Kind.Parameter:
      return printType(out, node);
    default:
      out.enter(node);
      printComposite(out, node);
      out.leave();
  }
}

function printComposite(out: TreePrinter, node: Node): void {
  switch (node.kind) {
    case Kind.Nested:
    case Kind.Local:
      print(out, node.scope);
      out.write('::');
      return print(out, node.name);
    case Kind.Template:
      return printTemplate(out, node);
    case Kind.Function:
      return printFunction(out, node);
    case Kind.Phrase:
      return printParts(out, node.parts);
    case Kind.Tagged:
      return printParts(out, [node.name, node.tag]);
    case Kind.Method:
      return printParts(out, [node.name, ...node.qualifiers]);
    case Kind.Operator: {
      const { text } = node.operator;
      return out.write(isLower(text[0]) ? `operator ${text.trimEnd()}` : `operator${text}`);
    }
    case Kind.Conversion:
      return printConversion(out, node);
    case Kind.Lambda:
      return printLambda(out, node);
    case Kind.List:
      return printList(out, node.items);
    case Kind.Expansion:
      return printExpansion(out, node.pattern);
    case Kind.Literal:
      return printLiteral(out, node);
    case Kind.Braced:
      return printBraced(out, node);
    case Kind.Operation:
      return printOperation(out, node);
    default:
      reject();
  }
}

/** Appends text and nodes in turn. */
export function printParts(out: TreePrinter, parts: readonly (string | Node)[]): void {
  for (const part of parts) {
    if (typeof part === 'string') out.write(part);
    else print(out, part);
  }
}

/**
 * Appends items with commas between them. As in GNU, an empty pack loses its comma only at the end
 * of the list, and the comma's space still counts as the last character: hence `A<B<int>>`.
 */
export function printList(out: TreePrinter, items: readonly Node[]): void {
  let kept = out.length;
  for (let index = 0; index < items.length; index++) {
    if (index > 0) out.write(', ');
    const before = out.length;
    print(out, items[index]);
    if (out.length > before) kept = out.length;
  }
  out.length = kept;
}

function printTemplate(out: TreePrinter, node: Template): void {
  const { template } = out;
  out.template = node;
  print(out, node.name);
  printTemplateArgs(out, node.args);
  out.template = template;
}

function printTemplateArgs(out: TreePrinter, args: readonly Node[]): void {
  out.write(out.lastCharacter === '<' ? ' <' : '<');
  printList(out, args);
  out.write(out.lastCharacter === '>' ? ' >' : '>');
}

/** The type of a conversion template uses the arguments that come after it. */
function printConversion(out: TreePrinter, { type }: Conversion): void {
  const { scope, template } = out;
  out.write('operator ');
  if (template) out.scope = { args: template.args, outer: scope };
  print(out, type.kind === Kind.Template ? type.name : type);
  out.scope = scope;
  if (type.kind === Kind.Template) printTemplateArgs(out, type.args);
}

function printLambda(out: TreePrinter, { head, params, ordinal }: Lambda): void {
  const { lambdaHead } = out;
  out.lambdaHead = head;
  out.write('{lambda');
  head.forEach(({ sort, stem }, index) => {
    printParts(out, [index === 0 ? '<' : ', ', sort, ` ${stem}${index}`]);
  });
  out.write(head.length > 0 ? '>(' : '(');
  printList(out, params);
  out.lambdaHead = lambdaHead;
  out.write(`)#${ordinal}}`);
}

function printExpansion(out: TreePrinter, pattern: Node): void {
  const pack = out.findPack(pattern);
  if (!pack) return printParts(out, [asOperand(pattern), '...']);
  for (let index = 0; index < pack.items.length; index++) {
    if (index > 0) out.write(', ');
    out.packIndex = index;
    print(out, pattern);
  }
}
