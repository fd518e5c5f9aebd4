// The .fcm language. The tree that it builds is typed in syntax.ts.
// Every token takes the space after it, so a failure is reported at the start of a token.
// Only the words in Reserved are reserved: 'count', 'one' or 'empty' make good names.

{{
  function chain(kind, first, rest) {
    return rest.length === 0 ? first : { kind, at: first.at, operands: [first, ...rest] };
  }

  function product(left, { operator, right, at }) {
    return { kind: "product", at: left.at, operatorAt: at, operator, left, right };
  }

  // Brackets around one item only group it.
  function tuple(at, items) {
    return items.length > 1 ? { kind: "tuple", at, items } : items[0];
  }

  // One effect for each binder, of which the innermost has the condition.
  function forEach(at, [binder, ...inner], condition, effects) {
    if (inner.length === 0) return { kind: "forall", at, binder, condition, effects };
    const nested = forEach(at, inner, condition, effects);
    return { kind: "forall", at, binder, condition: null, effects: [nested] };
  }

  function record(at, entries) {
    const [fields, items] = [0, 1].map((side) => entries.map((entry) => entry[side]));
    return { kind: "tuple", at, items, fields };
  }

  const NO_MESSAGE = { kind: "sequence", parts: [] };
  const NAMES_UNORDERED = /\b(?:type|const|let)\s+unordered\b/;
}}

{
  let namesUnordered;

  // Whether the file has a type or a constant of its own that is called 'unordered'.
  function ownsUnordered() {
    return (namesUnordered ??= NAMES_UNORDERED.test(input.replace(/\/\/.*|[\u200b]/g, " ")));
  }
}

File = _ SYSTEM name:Name declarations:Declaration* { return { name, declarations }; }

// Where reading starts again after a syntax error.
Rest = _ Declaration*

// Declarations.

Declaration
  = CONST name:Name Is value:Expression { return { kind: "const", name, value }; }
  / CONST name:Name AtLeast value:Expression { return { kind: "const", name, value, open: true }; }
  / TYPE name:Name Is type:Type { return { kind: "type", name, type }; }
  / CHANNEL places:Declared|1.., Comma| Colon discipline:Discipline type:Type capacity:Capacity?
    { return { kind: "channel", places, ...discipline, type, capacity }; }
  / PROCESS name:Name copies:Copies? "{" _ states:States? members:(Local / Step)* "}" _
    { return { kind: "process", name, copies, states: states ?? [], members }; }
  / MONITOR name:Name "{" _ states:States? members:(Local / Watch)* "}" _
    { return { kind: "monitor", name, copies: null, states: states ?? [], members }; }
  / NEVER name:Name Colon bad:Expression { return { kind: "never", name, bad }; }
  / HINT name:Name Colon bad:Expression { return { kind: "hint", name, bad }; }
  / INITIALLY !Colon condition:Expression !Colon { return { kind: "initially", condition }; }
  / Local
  / Step

Local
  = LET name:Name Is value:Expression { return { kind: "let", name, value }; }
  / VAR places:Declared|1.., Comma| Colon type:Type initial:Initial
    { return { kind: "var", places, type, initial }; }

Declared = name:Name index:("[" _ @Type "]" _)? { return { name, index }; }

Initial
  = Is ANY { return { kind: "any" }; }
  / Is value:Expression { return { kind: "exactly", value }; }
  / AtLeast value:Expression { return { kind: "atLeast", value }; }

Discipline
  = lossy:Lossiness unordered:(!OwnUnordered UNORDERED)?
    { return { lossy, unordered: unordered !== null }; }
  / UNORDERED Lossiness Type (Capacity / Declaration / !.)
    { error("the words go the other way round: write 'lossy unordered', or 'unordered' alone"); }
  / UNORDERED { return { lossy: false, unordered: true }; }

Lossiness = LOSSY { return true; } / PERFECT { return false; }

OwnUnordered = &UNORDERED &{ return ownsUnordered(); } Type (Capacity / Declaration / !.)

// A step may be called 'capacity', and then a colon or a list of parameters follows.
Capacity = CAPACITY !(":" / "(" _ (")" / Name Colon)) @Sum

Copies = "[" _ @(Binder / ANY { return "any"; }) "]" _

States = STATES @Name|1.., Comma|

Type
  = "{" _ entries:(@Name Colon @Type)|1.., Comma| Comma? "}" _ { return record(offset(), entries); }
  / "{" _ names:Name|1.., Comma| "}" _ { return { kind: "enum", at: offset(), names }; }
  / low:Sum ".." _ high:Sum { return { kind: "range", at: offset(), low, high }; }
  / "(" _ items:Type|1.., Comma| ")" _ { return tuple(offset(), items); }
  / name:Name { return { kind: "named", at: offset(), name }; }

Binder = name:Name Colon type:Type { return { name, type }; }

// Steps, and the lines of a monitor.

Step = name:Name parameters:("(" _ @Binder|.., Comma| ")" _)? body:Body
  { return { kind: "step", name, parameters: parameters ?? [], ...body }; }

Watch = owner:WatchedCopy? name:Name parameters:("(" _ @WatchedInput|.., Comma| ")" _)? body:Body
  { return { kind: "watch", owner, name, parameters: parameters ?? [], ...body }; }

WatchedCopy = name:Name index:("[" _ @(Binder / Expression) "]" _)? Dot { return { name, index }; }

WatchedInput = Binder / name:Name { return { name, type: null }; }

Body = Colon move:Move? guard:(WHEN @Expression)? effects:Effects?
  { return { move, guard, effects: effects ?? [] }; }

Move = from:("*" _ { return "*"; } / Name|1.., "|" _|) ("->" / Pasted "→") _ to:Name
  { return { at: offset(), from, to }; }

Effects = "{" _ @Effect|.., Comma| Comma? "}" _

Effect
  = kind:(OTHERS { return "others"; } / ONE { return "one"; }) move:Move
    { return { kind, at: offset(), move }; }
  / FORALL_EFFECT "(" _ binders:Binder|1.., Comma| ")" _ when:(WHEN @Expression)? effects:Effects
    { return forEach(offset(), binders, when, effects); }
  / place:Reference kind:Action value:Expression { return { kind, at: offset(), place, value }; }

Action
  = Prime Is { return "assign"; }
  / "!" _ { return "send"; }
  / "?" _ { return "receive"; }

// Expressions, from the loosest to the tightest.

Expression = first:Conjunction rest:(Or @Conjunction)* { return chain("or", first, rest); }

Conjunction = first:Negation rest:(And @Negation)* { return chain("and", first, rest); }

Negation
  = (NOT / Pasted "¬" _) operand:Negation { return { kind: "not", at: offset(), operand }; }
  / Comparison

Comparison = first:Sum rest:(operator:Comparator operand:Sum { return { operator, operand }; })*
  { return rest.length === 0 ? first : { kind: "comparison", at: first.at, first, rest }; }

Sum
  = first:Product rest:(
      sign:Sign operand:Product
      { return sign === "+" ? operand : { kind: "negate", at: offset(), operand }; }
    )*
    { return chain("sum", first, rest); }

Product
  = first:Unary rest:(
      operator:Multiplier right:Unary { return { operator, right, at: offset() }; }
    )*
    { return rest.reduce(product, first); }

Unary
  = Minus operand:Unary { return { kind: "negate", at: offset(), operand }; }
  / Primary

Primary
  = Literal
  / "(" _ items:Expression|1.., Comma| ")" _ { return tuple(offset(), items); }
  / OpenRecord entries:(@Name Colon @Expression)|1.., Comma| Comma? "}" _
    { return record(offset(), entries); }
  / IF condition:Expression THEN yes:Expression ELSE no:Expression
    { return { kind: "if", at: offset(), condition, yes, no }; }
  / kind:Quantifier "(" _ binders:Binder|1.., Comma| ")" _ last:Expression
    { return binders.reduceRight((body, binder) => ({ kind, at: offset(), binder, body }), last); }
  / COUNT "(" _ alternatives:Expression|1.., "|" _| ")" _
    { return { kind: "count", at: offset(), alternatives }; }
  / EMPTY "(" _ channel:Reference ")" _
    { return { kind: "matches", at: offset(), channel, pattern: NO_MESSAGE }; }
  / MATCHES "(" _ channel:Reference Comma pattern:Pattern ")" _
    { return { kind: "matches", at: offset(), channel, pattern }; }
  / !(CallName "(") operand:Reference primed:(Operator Prime)?
    { return primed ? { kind: "primed", at: offset(), operand } : operand; }

Quantifier = EXISTS { return "exists"; } / FORALL { return "forall"; }

CallName = COUNT / EMPTY / MATCHES

Literal
  = value:Decimal { return { kind: "decimal", at: offset(), value }; }
  / value:Number { return { kind: "number", at: offset(), value }; }
  / value:(TRUE { return true; } / FALSE { return false; })
    { return { kind: "boolean", at: offset(), value }; }

// Only the names that are declared can tell whether `a.b` is a member of a process or a field.
Reference = first:Indexed second:(Dot @Indexed)? fields:(Dot @Name)*
  {
    const owner = second && first;
    const reference = { kind: "reference", at: offset(), owner, ...(second ?? first) };
    return fields.length > 0 ? { ...reference, fields } : reference;
  }

Indexed = name:Name index:(OpenIndex @Index "]" _)? { return { name, index }; }

Index = items:Expression|1.., Comma| { return tuple(offset(), items); }

// Patterns over the content of a channel.

Pattern = parts:Sequence|1.., "|" _| { return { kind: "choice", parts }; }

Sequence = parts:Repetition+ { return { kind: "sequence", parts }; }

Repetition = part:PatternAtom mark:(@[*+?] _)? { return mark ? { kind: mark, part } : part; }

PatternAtom
  = "_" !NamePart _ { return { kind: "any" }; }
  / value:Message { return { kind: "message", value }; }
  / "(" _ inner:Pattern? ")" _ { return inner ?? NO_MESSAGE; }

Message
  = Literal
  / Minus operand:Literal { return { kind: "negate", at: offset(), operand }; }
  / name:Name { return { kind: "reference", at: offset(), owner: null, name, index: null }; }
  / "(" _ items:Message|2.., Comma| ")" _ { return tuple(offset(), items); }
  / OpenRecord entries:(@Name Colon @Message)|1.., Comma| Comma? "}" _
    { return record(offset(), entries); }

// Tokens. Those named "an operator" may always follow an operand, so a message leaves them out.

Or "an operator" = ("or" !NamePart / "∨") _
And "an operator" = ("and" !NamePart / "∧") _
Comparator "an operator"
  = @$("==" / "!=" / "<=" / ">=" / "<" / ">") _
  / "≠" _ { return "!="; }
  / "≤" _ { return "<="; }
  / "≥" _ { return ">="; }
Sign "an operator" = "+" _ { return "+"; } / Minus { return "-"; }
Multiplier "an operator" = @([*/%] / "×" { return "*"; }) _
OpenIndex "an operator" = "[" _
Dot "an operator" = "." !"." _
Operator "an operator" = &['’′]
OpenRecord "an expression" = "{" _
Minus "'-'" = [-−] !">" _
Prime "a prime (')" = ['’′] _
Is "'='" = "=" !"=" _
AtLeast = (">=" / Pasted "≥") _
Colon = ":" _
Comma = "," _
Pasted "space" = &[≥→¬]

Number "a number" = digits:$[0-9]+ !NamePart _
  {
    if (Number.isSafeInteger(Number(digits))) return Number(digits);
    error("this number is past 2^53, the limit of exact integers");
  }

// In millionths.
Decimal "a number" = whole:$[0-9]+ "." fraction:$[0-9]+ !NamePart _
  {
    if (fraction.length > 6) error("a real has at most 6 decimals");
    const millionths = Number(whole + fraction.padEnd(6, "0"));
    if (Number.isSafeInteger(millionths)) return millionths;
    error("this number is past 2^53 millionths, the limit of exact reals");
  }

Name "a name" = !Reserved text:$(NameStart NamePart*) _ { return { text, at: offset() }; }
NameStart = [a-zA-Z_] / [\p{L}]
NamePart = [a-zA-Z0-9_] / ![\x00-\x7f] [\p{L}\p{M}\p{N}]
Reserved
  = ("and" / "or" / "not" / "if" / "then" / "else" / "true" / "false" / "when" / "exists"
    / "forall") !NamePart

SYSTEM "'system'" = "system" !NamePart _
CONST "a declaration" = "const" !NamePart _
TYPE "a declaration" = "type" !NamePart _
LET "a declaration" = "let" !NamePart _
VAR "a declaration" = "var" !NamePart _
CHANNEL "a declaration" = "channel" !NamePart _
PROCESS "a declaration" = "process" !NamePart _
MONITOR "a declaration" = "monitor" !NamePart _
NEVER "a declaration" = "never" !NamePart _
HINT "a declaration" = "hint" !NamePart _
INITIALLY "a declaration" = "initially" !NamePart _
STATES "'states'" = "states" !NamePart _
LOSSY "'lossy'" = "lossy" !NamePart _
PERFECT "'perfect'" = "perfect" !NamePart _
UNORDERED "'unordered'" = "unordered" !NamePart _
CAPACITY "'capacity'" = "capacity" !NamePart _
ANY "'any'" = "any" !NamePart _
WHEN "'when'" = "when" !NamePart _
OTHERS "'others'" = "others" !NamePart _
ONE "'one'" = "one" !NamePart _
THEN "'then'" = "then" !NamePart _
ELSE "'else'" = "else" !NamePart _
NOT "an expression" = "not" !NamePart _
IF "an expression" = "if" !NamePart _
EXISTS "an expression" = "exists" !NamePart _
FORALL "an expression" = "forall" !NamePart _
FORALL_EFFECT "'forall'" = "forall" !NamePart _
COUNT "an expression" = "count" !NamePart _
EMPTY "an expression" = "empty" !NamePart _
MATCHES "an expression" = "matches" !NamePart _
TRUE "an expression" = "true" !NamePart _
FALSE "an expression" = "false" !NamePart _

_ "space" = ([ \t\n\f\v\u00a0\u2000-\u200b\u202f\u3000\ufeff]+ / "//" [^\n]*)*
