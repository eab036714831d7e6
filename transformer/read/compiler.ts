import type ts from 'typescript';

/** Trees are described with TypeScript 6's types. Read only the properties that every supported version has. */
export type Node = ts.Node;

/** The name of a node's kind, as TypeScript 6 spells it. The numbers differ between versions. */
export type Kind = keyof typeof ts.SyntaxKind;

/** A compiler's own type object. Equal types are the same object. */
export interface Type {
  readonly flags: number;
}

/** Something that has a name. Equal symbols give the same object. */
export interface Declared {
  readonly name: string;
  /** Of the first declaration. */
  readonly file: string;
  /** Whether that file is one of TypeScript's `lib.*.d.ts`. */
  readonly isBuiltIn: boolean;
  /** On TypeScript 7 this may fetch a whole file, so ask only when the name and the file are not enough. */
  nodes(): readonly Node[];
}

export interface Alias {
  readonly declared: Declared;
  readonly args: readonly Type[];
}

/** The outermost layer of a type. */
export type TypeView =
  /** `string`, `number`, `boolean`, `bigint`, `symbol`, `null`, `undefined`, `void`, `never`, `object`, `any`, `unknown`. */
  | { readonly kind: 'intrinsic'; readonly name: string }
  /** A type that the compiler could not resolve. */
  | { readonly kind: 'error' }
  /** Also an enum member. */
  | { readonly kind: 'literal'; readonly value: string | number | boolean }
  | { readonly kind: 'parameter'; readonly name: string }
  /** Readonly or not. */
  | { readonly kind: 'array'; readonly element: Type }
  /** A union may hold `true` and `false` apart; an enum is the union of its members. */
  | { readonly kind: 'union' | 'intersection' | 'tuple'; readonly members: readonly Type[] }
  /** An instance of a class or an interface. `args` leaves out `this` and outer type parameters. */
  | { readonly kind: 'instance'; readonly declared: Declared; readonly args: readonly Type[] }
  /** `typeof SomeClass`. */
  | { readonly kind: 'class'; readonly declared: Declared }
  /** Any other object or function type, with the alias that names it. */
  | { readonly kind: 'anonymous'; readonly alias?: Alias }
  | { readonly kind: 'other' };

export interface Signature {
  readonly parameters: readonly Type[];
  readonly returns: Type;
}

/** One named member of an object type, inherited or not. */
export interface Property {
  /** A private name starts with `#`. */
  readonly name: string;
  readonly form: 'field' | 'method' | 'accessor';
  readonly optional: boolean;
  type(): Type;
  /** A mapped type's property has the declaration of the one that it was made from. */
  declared(): Declared | undefined;
}

/** All that `read/` asks of a compiler, about one unchanging program. Paths are absolute, with forward slashes. */
export interface Compiler {
  readonly version: string;
  /** Whether `experimentalDecorators` is on. */
  readonly legacyDecorators: boolean;
  /** Whether an import that is used only as a type is loaded all the same, as under `verbatimModuleSyntax`. */
  readonly keepsImports: boolean;
  /** Whether decorated declarations get `design:` metadata. */
  readonly emitsMetadata: boolean;
  /** The program's TypeScript files, without declaration files. */
  sourceFiles(): readonly string[];
  /** The program's declaration files, without TypeScript's own. */
  declarationFiles(): readonly string[];
  /** Any file of the program. Positions in it are UTF-16 offsets into its `text`, which has no byte-order mark. */
  sourceFile(file: string): ts.SourceFile | undefined;
  kind(node: Node): Kind;
  /** Whether a parameter or a member carries `?`. */
  isOptional(node: Node): boolean;
  /** Announces questions that will follow, so that a compiler in another process can answer them in one trip. */
  prefetch(questions: {
    readonly symbols: readonly Node[];
    readonly types: readonly Node[];
    readonly returns: readonly Node[];
    /** Methods of classes, for `callSignatures(propertyType(typeAt(method.parent), name))`. */
    readonly methods?: readonly Node[];
  }): void;
  /** What an identifier, a qualified name or a property access refers to, through imports and re-exports. */
  symbolAt(node: Node): Declared | undefined;
  /** The type of an expression, a type node, a heritage clause's element, a parameter or a field; of a class or an interface, its instance type. */
  typeAt(node: Node): Type;
  /** The declared or inferred result of a function or method declaration. */
  returnTypeOf(node: Node): Type;
  /** What a class declaration or expression extends. A mixin gives an intersection. */
  baseTypeOf(node: Node): Type | undefined;
  view(type: Type): TypeView;
  /** The alias that the compiler knows a union, an intersection or a tuple by. */
  aliasOf(type: Type): Alias | undefined;
  /** What makes a type: an enum or its member, a function, or an object, type or mapped literal. */
  declarationOf(type: Type): Declared | undefined;
  print(type: Type): string;
  /** The type of a property, inherited or not, whatever its visibility, with type arguments filled in. */
  propertyType(type: Type, name: string): Type | undefined;
  properties(type: Type): readonly Property[];
  /** The type of the values of a string or number index signature. */
  indexType(type: Type): Type | undefined;
  /** What a type parameter extends. */
  constraintOf(type: Type): Type | undefined;
  callSignatures(type: Type): readonly Signature[];
}
