// One form of FF-DDM (docs/language.md). src/readers/ffddm/form_scanner.hpp cuts a file into forms.
//
// Three tokens settle every choice, so SLL prediction is exact. The reader uses the labels alone,
// and no parse tree is built. src/readers/ffddm/syntax_errors.cpp words the errors by the rule they are in.
parser grammar FfddmParser;

options { tokenVocab = FfddmLexer; }

form
  : (asType=deftype | asRule=defrule | asWord=defword | asMacro=defddmacro | asStart=defstart
     | asConstraint=defconstraint | asLexicalRule=deflexrule | asLetters=defletters
     | asIrregular=defirregular | asToken=deftoken | asSetting=defsetting | asInclude=include) EOF
  ;

deftype    : '(' DEFTYPE id=name isa=supertypes? features+=name* ')' ;
defrule    : '(' DEFRULE id=name nodes=production settings+=ruleOption* body+=condition* ')' ;
defword    : '(' DEFWORD spelt=spellings node=category settings+=wordOption* body+=condition* ')' ;
defddmacro : '(' DEFDDMACRO id=name nodes=parameters body+=condition* ')' ;
defstart   : '(' DEFSTART node=category body+=condition* ')' ;
defconstraint : '(' DEFCONSTRAINT id=name node=category body+=condition* ')' ;
deflexrule : '(' DEFLEXRULE id=name nodes=derivation settings+=affixOption* body+=condition* ')' ;
defletters : '(' DEFLETTERS id=name letters=STRING ')' ;
defirregular : '(' DEFIRREGULAR inflected=word id=name stem=word ')' ;
deftoken   : '(' DEFTOKEN pattern=STRING node=category settings+=tokenOption* body+=condition* ')' ;
defsetting : '(' DEFSETTING id=name values+=word* ')' ;
include    : '(' INCLUDE file=STRING ')' ;

supertypes   : ':' ISA (types+=name | '(' types+=name* ')') ;
production   : '(' mother=variable ARROW daughters+=daughter* ')' ;
daughter     : variable | STRING ;
ruleOption
  : ':' (keyword=HEAD id=variable | keyword=RELATION named=relations | keyword=WEIGHT amount=number
         | keyword=WITHOUT dropped=featureList)
  ;
relations    : ids+=word | '(' ids+=word+ ')' ;
featureList  : '(' ids+=name* ')' ;
wordOption   : ':' keyword=WEIGHT amount=number ;
number       : NAME ;
category     : '(' id=variable ')' ;
parameters   : '(' ids+=variable* ')' ;
word         : name | STRING ;
spellings    : words+=word | '(' words+=word+ ')' ;
derivation   : '(' mother=variable ARROW stem=variable ')' ;
affixOption
  : ':' (keyword=(PREFIX | SUFFIX) pairs=affixPairs | keyword=EVERY_PAIR | keyword=WEIGHT amount=number
         | keyword=WITHOUT dropped=featureList)
  ;
affixPairs   : '(' items+=affixPair* ')' ;
affixPair    : '(' from=STRING to=STRING ')' ;
tokenOption  : ':' (keyword=UNKNOWN | keyword=WEIGHT amount=number) ;

condition : asEquations=equations | asJunction=junction | asCall=call ;
equations : '(' (items+=equation)+ ')' ;
// With nothing before it, `!=` is the atom `!` and an equals sign.
equation  : left=value (sign=('=' | '!=' | '<=') right=value | sign='==' asked=test) | '!=' right=value ;
junction  : '(' keyword=(OR | AND) items+=condition* ')' ;
call      : '(' id=macroName arguments+=value* ')' ;

// As a value, the name `_` is any value.
value : name | STRING | LOCAL | asPath=path | asStructure=structure | asChoice=choice | asList=list ;

path      : '<' (variable | LOCAL) (features+=name | '[' types+=name ']')* '>' ;
structure : '[' id=name? pairs+=pair* ']' ;
pair      : feature=name ':' filler=value ;
choice    : '{' items+=value* '}' ;
list      : '(' LIST items+=value* ('|' tail=value)? ')' ;

test
  : name | STRING | LOCAL | '[' (features+=name ':' parts+=test)* ']' | '{' parts+=test* '}'
  | '(' id=name parts+=test* ')'
  ;

name
  : NAME | DEFTYPE | DEFRULE | DEFWORD | DEFDDMACRO | DEFSTART | INCLUDE | ISA | HEAD | LIST
  | DEFCONSTRAINT | DEFLEXRULE | DEFLETTERS | DEFIRREGULAR | DEFTOKEN | RELATION | PREFIX | SUFFIX
  | EVERY_PAIR | UNKNOWN | WEIGHT | DEFSETTING | WITHOUT | ANYTHING | OR | AND | ARROW
  ;
variable
  : NAME | DEFTYPE | DEFRULE | DEFWORD | DEFDDMACRO | DEFSTART | INCLUDE | ISA | HEAD | LIST
  | DEFCONSTRAINT | DEFLEXRULE | DEFLETTERS | DEFIRREGULAR | DEFTOKEN | RELATION | PREFIX | SUFFIX
  | EVERY_PAIR | UNKNOWN | WEIGHT | DEFSETTING | WITHOUT | ANYTHING | OR | AND
  ;
macroName
  : NAME | DEFTYPE | DEFRULE | DEFWORD | DEFDDMACRO | DEFSTART | INCLUDE | ISA | HEAD | LIST
  | DEFCONSTRAINT | DEFLEXRULE | DEFLETTERS | DEFIRREGULAR | DEFTOKEN | RELATION | PREFIX | SUFFIX
  | EVERY_PAIR | UNKNOWN | WEIGHT | DEFSETTING | WITHOUT | ANYTHING | ARROW
  ;
