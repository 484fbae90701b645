/**
 * The syntax tree. Later passes keep what they learn beside it; only `reparse` changes a node.
 * Offsets count bytes of the source, and `end` is exclusive. Texts hold one byte in each character.
 */

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Chunk extends Span {
  readonly kind: 'Chunk';
  readonly body: Block;
  /** One more than the highest `Name.id`. */
  readonly nameCount: number;
  /** In the order of the text. Empty unless the parser was asked to keep them. */
  readonly comments: readonly Comment[];
}

/** From its dashes to the end of its line, or to its closing bracket. */
export interface Comment extends Span {
  /** What follows the two dashes, or lies between the brackets. */
  readonly text: string;
  readonly isLong: boolean;
  /** No code comes before it on its line. */
  readonly isAlone: boolean;
  /** Where the token before it ends; 0 if there is none. */
  readonly codeBefore: number;
  /** Where the token after it starts. */
  readonly codeAfter: number;
}

export interface Block extends Span {
  readonly kind: 'Block';
  readonly statements: readonly Statement[];
}

/** A use or a declaration of a variable. */
export interface Name extends Span {
  readonly kind: 'Name';
  readonly text: string;
  /** Unique within the chunk and dense, so that passes can index arrays by it. */
  readonly id: number;
}

/** A name that is no variable: a field, a method, a label or an attribute. */
export interface Word extends Span {
  readonly kind: 'Word';
  readonly text: string;
}

// Annotations

export type Annotation = NamedAnnotation | ArrayAnnotation | OptionalAnnotation;

/** `integer`, `A.B.C`, `array<T>` or `table<K, V>`. */
export interface NamedAnnotation extends Span {
  readonly kind: 'NamedAnnotation';
  readonly name: string;
  readonly parameters: readonly Annotation[];
}

export interface ArrayAnnotation extends Span {
  readonly kind: 'ArrayAnnotation';
  readonly element: Annotation;
}

export interface OptionalAnnotation extends Span {
  readonly kind: 'OptionalAnnotation';
  readonly inner: Annotation;
}

/** A local or a parameter, where it is declared. */
export interface Binding extends Span {
  readonly kind: 'Binding';
  readonly name: Name;
  readonly attribute: Word | undefined;
  readonly annotation: Annotation | undefined;
}

// Expressions

export type Expression =
  | NilLiteral
  | BooleanLiteral
  | IntegerLiteral
  | FloatLiteral
  | StringLiteral
  | Vararg
  | FunctionBody
  | TableConstructor
  | Binary
  | Unary
  | Cast
  | Name
  | Member
  | Index
  | Call
  | MethodCall
  | Parenthesized
  | InvalidExpression;

export interface NilLiteral extends Span {
  readonly kind: 'Nil';
}

export interface BooleanLiteral extends Span {
  readonly kind: 'Boolean';
  readonly value: boolean;
}

export interface IntegerLiteral extends Span {
  readonly kind: 'Integer';
  /** A `number` when it is a safe integer, else a signed 64-bit `bigint`. */
  readonly value: number | bigint;
  /** LuaJIT's `LL`, `ULL` or `i`, which makes the value a C object. Only other dialects have one. */
  readonly suffix?: string;
}

export interface FloatLiteral extends Span {
  readonly kind: 'Float';
  readonly value: number;
}

export interface StringLiteral extends Span {
  readonly kind: 'String';
  readonly value: string;
}

export interface Vararg extends Span {
  readonly kind: 'Vararg';
}

export interface VarargParameter extends Span {
  readonly kind: 'VarargParameter';
  readonly annotation: Annotation | undefined;
}

/** Spans from the `function` (or `defer`) keyword to the `end`. */
export interface FunctionBody extends Span {
  readonly kind: 'Function';
  /** A method's first parameter is `self`, with an empty span. */
  readonly parameters: readonly Binding[];
  readonly vararg: VarargParameter | undefined;
  readonly results: readonly Annotation[] | undefined;
  readonly body: Block;
}

export interface TableConstructor extends Span {
  readonly kind: 'Table';
  readonly fields: readonly TableField[];
}

export type TableField = PositionalField | NamedField | KeyedField;

export interface PositionalField extends Span {
  readonly kind: 'PositionalField';
  readonly value: Expression;
}

export interface NamedField extends Span {
  readonly kind: 'NamedField';
  readonly name: Word;
  readonly value: Expression;
}

export interface KeyedField extends Span {
  readonly kind: 'KeyedField';
  readonly key: Expression;
  readonly value: Expression;
}

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '//' | '%' | '^';
export type BitwiseOperator = '&' | '|' | '~' | '<<' | '>>';
export type ComparisonOperator = '==' | '~=' | '<' | '<=' | '>' | '>=';
export type BinaryOperator = ArithmeticOperator | BitwiseOperator | ComparisonOperator | '..' | 'and' | 'or';
export type UnaryOperator = '-' | 'not' | '#' | '~';

export interface Binary extends Span {
  readonly kind: 'Binary';
  readonly operator: BinaryOperator;
  readonly operatorStart: number;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Unary extends Span {
  readonly kind: 'Unary';
  readonly operator: UnaryOperator;
  readonly operand: Expression;
}

/** `@T operand` */
export interface Cast extends Span {
  readonly kind: 'Cast';
  readonly annotation: Annotation;
  readonly operand: Expression;
}

/** `object.name` */
export interface Member extends Span {
  readonly kind: 'Member';
  readonly object: Expression;
  readonly name: Word;
}

/** `object[key]` */
export interface Index extends Span {
  readonly kind: 'Index';
  readonly object: Expression;
  readonly key: Expression;
}

export interface Call extends Span {
  readonly kind: 'Call';
  readonly callee: Expression;
  readonly arguments: readonly Expression[];
}

export interface MethodCall extends Span {
  readonly kind: 'MethodCall';
  readonly object: Expression;
  readonly name: Word;
  readonly arguments: readonly Expression[];
}

export interface Parenthesized extends Span {
  readonly kind: 'Parenthesized';
  readonly inner: Expression;
}

/** Stands where recovery found no expression. */
export interface InvalidExpression extends Span {
  readonly kind: 'InvalidExpression';
}

// Statements

export type Statement =
  | Local
  | LocalFunction
  | FunctionDeclaration
  | Assignment
  | CallStatement
  | Do
  | While
  | Repeat
  | If
  | NumericFor
  | GenericFor
  | Return
  | Break
  | Goto
  | Label
  | Defer
  | InvalidStatement;

export interface Local extends Span {
  readonly kind: 'Local';
  readonly bindings: readonly Binding[];
  readonly values: readonly Expression[];
}

export interface LocalFunction extends Span {
  readonly kind: 'LocalFunction';
  readonly name: Name;
  readonly definition: FunctionBody;
}

/** `function a.b.c()` or `function a.b:c()` */
export interface FunctionDeclaration extends Span {
  readonly kind: 'FunctionDeclaration';
  readonly target: Name | Member;
  readonly isMethod: boolean;
  readonly definition: FunctionBody;
}

export type AssignmentTarget = Name | Member | Index;

export interface Assignment extends Span {
  readonly kind: 'Assignment';
  readonly targets: readonly AssignmentTarget[];
  readonly values: readonly Expression[];
}

export interface CallStatement extends Span {
  readonly kind: 'CallStatement';
  readonly call: Call | MethodCall;
}

export interface Do extends Span {
  readonly kind: 'Do';
  readonly body: Block;
}

export interface While extends Span {
  readonly kind: 'While';
  readonly condition: Expression;
  readonly body: Block;
}

export interface Repeat extends Span {
  readonly kind: 'Repeat';
  readonly body: Block;
  readonly condition: Expression;
}

export interface IfClause extends Span {
  readonly kind: 'IfClause';
  readonly condition: Expression;
  /** The line of `then` is the line that hooks report for the test. */
  readonly thenStart: number;
  readonly body: Block;
}

export interface If extends Span {
  readonly kind: 'If';
  readonly clauses: readonly IfClause[];
  readonly otherwise: Block | undefined;
}

export interface NumericFor extends Span {
  readonly kind: 'NumericFor';
  readonly binding: Binding;
  readonly first: Expression;
  readonly limit: Expression;
  readonly step: Expression | undefined;
  readonly body: Block;
}

export interface GenericFor extends Span {
  readonly kind: 'GenericFor';
  readonly bindings: readonly Binding[];
  readonly values: readonly Expression[];
  readonly body: Block;
}

export interface Return extends Span {
  readonly kind: 'Return';
  readonly values: readonly Expression[];
}

export interface Break extends Span {
  readonly kind: 'Break';
}

export interface Goto extends Span {
  readonly kind: 'Goto';
  readonly label: Word;
}

export interface Label extends Span {
  readonly kind: 'Label';
  readonly name: Word;
}

/** The deferred block is a function of no parameters, which runs when the enclosing scope ends. */
export interface Defer extends Span {
  readonly kind: 'Defer';
  readonly definition: FunctionBody;
}

/** Text that recovery skipped, with the expressions that it could still read there. */
export interface InvalidStatement extends Span {
  readonly kind: 'InvalidStatement';
  readonly expressions: readonly Expression[];
}
