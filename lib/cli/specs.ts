import type ts from 'typescript';
import { cached } from '../runtime/cached.js';
import { holdsArguments, isMadeOfClass, isOnlyData } from './class-types.js';
import type { Exports } from './exports.js';
import type { Imports } from './imports.js';
import { type FieldSymbol, isClassInstance, membersOf } from './members.js';
import { compareText, fileOf, isAppFile, nameOfSymbol, type Project } from './project.js';
import { blockObject, type Entries, inlineObject, literalOf, quoted } from './text.js';
import { alternativesOf, isGlobal, isJson, isUnresolved, partsOfCollection } from './wrappers.js';

/** A generic type can grow without end, and never meet itself. */
const DEEPEST = 16;
/** A value that fits none of a union is converted to the first that takes it. */
const SCALARS = ['String', 'Number', 'BigInt', 'Date', 'Boolean'];
const BUILT_IN = ['Date', 'Buffer', 'Uint8Array', 'URL', 'RegExp'];

/** What writing a spec needs from the file around it. */
export interface SpecContext {
  readonly project: Project;
  readonly exports: Exports;
  readonly imports: Imports;
  /** Has a class recorded too. */
  readonly cover: (symbol: ts.Symbol) => void;
  readonly note: (text: string) => void;
}

/** Writes the compiler's types as type specs. `at` names the field, for what cannot be written. */
export class Specs {
  /** The shapes and enums that have a name in the file. */
  readonly declarations = new Map<string, string>();
  readonly #named = new Map<ts.Type | ts.Symbol, string>();
  readonly #open = new Set<ts.Type>();

  constructor(private readonly context: SpecContext) {}

  of(type: ts.Type, at: string): string {
    return this.ofAny([type], at);
  }

  /** The spec for a value of any of these types. */
  ofAny(types: readonly ts.Type[], at: string): string {
    const { project } = this.context;
    const members = [...new Set(types.flatMap((type) => alternativesOf(type, project)))];
    if (isJson(members, project)) return 'Object';
    const specs = [...new Set(members.map((member) => this.#member(member, members, at)))];
    const [first] = specs.sort(inUnionOrder);
    if (first === undefined || specs.includes('unknownType')) return 'unknownType';
    const isLiteral = /^['\d-]|^(?:true|false)$/.test(first);
    return specs.length === 1 && !isLiteral ? first : `unionOf(${specs.join(', ')})`;
  }

  fields(fields: readonly FieldSymbol[], owner: string, marksOptional = false): Entries {
    return fields.map(({ name, type, isOptional }) => {
      const spec = this.of(type, `${owner}.${name}`);
      return [name, marksOptional && isOptional ? `optional(${spec})` : spec];
    });
  }

  #member(type: ts.Type, siblings: readonly ts.Type[], at: string): string {
    const { typescript, checker } = this.context.project;
    const { TypeFlags } = typescript;
    const { flags } = type;
    if (flags & (TypeFlags.Any | TypeFlags.Unknown))
      return isUnresolved(type)
        ? this.#unknown(type, at, 'the compiler cannot find it')
        : 'unknownType';
    if (flags & TypeFlags.EnumLike) return this.#enum(type, siblings, at);
    if (type.isStringLiteral() || type.isNumberLiteral()) return literalOf(type.value);
    if (flags & TypeFlags.StringLike) return 'String';
    if (flags & TypeFlags.NumberLike) return 'Number';
    if (flags & TypeFlags.BooleanLike)
      return siblings.some((it) => it !== type && it.flags & TypeFlags.BooleanLike)
        ? 'Boolean'
        : checker.typeToString(type);
    if (flags & TypeFlags.BigIntLike) return 'BigInt';
    if (flags & TypeFlags.NonPrimitive) return 'Object';
    // The type `this` is a parameter with its class's symbol.
    if (
      !(flags & (TypeFlags.Object | TypeFlags.Intersection)) &&
      !isClassInstance(type, this.context.project)
    )
      return this.#unknown(
        type,
        at,
        flags & TypeFlags.Instantiable ? 'it is generic' : 'it is no data',
      );

    const named = this.#named.get(type);
    if (named) return named;
    if (this.#open.size > DEEPEST) return this.#unknown(type, at, 'it is nested too deeply');
    return this.#collection(type, at) ?? this.#object(type, at);
  }

  #collection(type: ts.Type, at: string): string | undefined {
    const { project } = this.context;
    const builtIn = BUILT_IN.find((name) => isGlobal(type, name, project));
    if (builtIn) return builtIn;
    const parts = partsOfCollection(type, project);
    if (!parts) return undefined;
    if (this.#open.has(type)) return this.#unknown(type, at, 'it is a collection of itself');
    this.#open.add(type);
    const specs = parts.types.map((part) => this.of(part, at)).join(', ');
    this.#open.delete(type);
    return parts.kind === 'list' ? `[${specs}]` : `${parts.kind}(${specs})`;
  }

  #object(type: ts.Type, at: string): string {
    const { project } = this.context;
    const { fields, hasMethods } = membersOf(type, project);
    if (isClassInstance(type, project) && !holdsArguments(type, project))
      return this.#class(type, hasMethods, at);
    if (project.checker.getIndexInfosOfType(type).length > 0)
      return this.#unknown(type, at, 'it has both fields and free keys');
    if (isClassInstance(type, project) && !isOnlyData(type, project))
      return this.#unknown(
        type,
        at,
        'a class with code or decorators has no type arguments at run time',
      );
    if (hasMethods && !isMadeOfClass(type, project))
      return isGlobal(type, 'Object', project) ? 'Object' : 'valueType';
    return fields.length > 0
      ? this.#shape(type, fields, at)
      : this.#unknown(type, at, 'it has no fields');
  }

  #class({ symbol }: ts.Type, hasMethods: boolean, at: string): string {
    const { project, exports, imports, cover, note } = this.context;
    const found = exports.find(symbol);
    cover(symbol);
    if (typeof found !== 'string')
      return imports.value(found, nameOfSymbol(symbol), hasMethods ? undefined : 'unknownType');
    const file = fileOf(symbol);
    if (hasMethods && file && !isAppFile(file, project)) return 'valueType';
    note(`${at} stays unknown: ${nameOfSymbol(symbol)} cannot be imported, since ${found}.`);
    return 'unknownType';
  }

  #shape(type: ts.Type, fields: readonly FieldSymbol[], at: string): string {
    const { imports } = this.context;
    const name = type.aliasSymbol
      ? !type.aliasTypeArguments && type.aliasSymbol.name
      : !type.symbol?.name.startsWith('__') && type.symbol?.name;
    // One with no name gets one when it meets itself.
    if (name || this.#open.has(type))
      this.#named.set(type, imports.identifiers.next(`${name || 'nested'}Shape`));
    if (this.#open.has(type)) return this.#named.get(type) as string;

    this.#open.add(type);
    const entries = this.fields(fields, name || at, true);
    this.#open.delete(type);
    const local = this.#named.get(type);
    if (!local) return `shapeOf(${inlineObject(entries)})`;
    const shape = `namedShape(${quoted(name || at)}, () => (${blockObject(entries)}))`;
    this.declarations.set(local, `const ${local}: TypeSpec = ${shape};`);
    return local;
  }

  /** A field of one member alone is a tag, and keeps to that member. */
  #enum(type: ts.Type, siblings: readonly ts.Type[], at: string): string {
    const { project, exports, imports } = this.context;
    const { typescript, checker } = project;
    const enumOf = (it: ts.Type): ts.Symbol | undefined => {
      const declaration =
        it.flags & typescript.TypeFlags.EnumLike ? it.symbol.valueDeclaration : undefined;
      const name =
        declaration &&
        (typescript.isEnumMember(declaration)
          ? declaration.parent
          : (declaration as ts.EnumDeclaration)
        ).name;
      return name && checker.getSymbolAtLocation(name);
    };
    const symbol = enumOf(type);
    const all = (symbol?.declarations ?? [])
      .filter(typescript.isEnumDeclaration)
      .flatMap((it) => [...it.members]);
    const isTag =
      all.length > 1 &&
      type.isLiteral() &&
      siblings.filter((it) => enumOf(it) === symbol).length === 1;
    const found =
      symbol && !isTag && !(symbol.flags & typescript.SymbolFlags.ConstEnum)
        ? exports.find(symbol)
        : '';
    if (symbol && typeof found !== 'string' && found.kind === 'file')
      return imports.value(found, symbol.name);

    const entries = all
      .filter((member) => !isTag || member === type.symbol.valueDeclaration)
      .map(
        (member) =>
          [
            checker.getSymbolAtLocation(member.name)?.name ?? '',
            checker.getConstantValue(member),
          ] as const,
      );
    const known = entries.flatMap(([name, value]) =>
      value === undefined ? [] : [[name, literalOf(value)] as const],
    );
    if (!symbol || known.length === 0 || known.length < entries.length)
      return this.#unknown(type, at, 'its members are computed');
    if (isTag) return inlineObject(known);
    const local = cached(this.#named, symbol, () => {
      const name = imports.identifiers.next(symbol.name);
      this.declarations.set(name, `const ${name} = ${inlineObject(known)};`);
      return name;
    });
    return typeof found === 'string' ? local : imports.value(found, symbol.name, local);
  }

  #unknown(type: ts.Type, at: string, reason: string): string {
    this.context.note(
      `${at} stays unknown: its type is ${this.context.project.checker.typeToString(type)}, and ${reason}.`,
    );
    return 'unknownType';
  }
}

/** The compiler orders a union by what it has met first, anywhere in the app. */
function inUnionOrder(a: string, b: string): number {
  return SCALARS.indexOf(a) - SCALARS.indexOf(b) || compareText(a, b);
}
