// One statement of a PATR-II grammar, or the \f field of one lexicon entry (docs/patr.md).
// src/readers/patr/scanner.hpp cuts a file into statements, and takes off their final periods.
//
// The reader uses the labels alone, and no parse tree is built.
parser grammar PatrParser;

options { tokenVocab = PatrLexer; }

statement
  : (asRule=phraseRule | asTemplate=featureTemplate | asLexicalRule=lexicalRule
     | asParameter=parameter | asWord=wordEntry | asSection=section
     | asConstraint=constraintTemplate) EOF
  ;
featureField : items+=item* EOF ;

phraseRule
  : RULE title=TITLE? mother=name (ARROW | '=') daughters=expansions ':'? body=constraints
  ;
featureTemplate    : LET id=name BE items+=item* ;
lexicalRule        : DEFINE id=name AS mappings+=mapping* ;
parameter          : PARAMETER ':'? (words+=name | path)* ;
wordEntry          : WORD id=name ':'? items+=item* ;
section            : LEXICON name? ;
constraintTemplate : CONSTRAINT id=name IS body=logic ;

expansions : ways+=sequence ('/' ways+=sequence)* ;
sequence   : elements+=element* ;
element    : symbol=name | '(' group=expansions ')' | '{' group=expansions '}' ;

constraints : items+=constraint* ;
constraint  : asEquation=equation | '{' ways+=constraints ('/' ways+=constraints)* '}' ;
equation    : left=path (sign=('=' | PRIORITY_UNION) right=value | sign=LOGICAL asked=logic) ;
mapping     : left=path sign=('=' | REPLACE) (source=path | atom=name | '[' ']') ;

logic  : factors+=factor (signs+=(AND | '/' | ARROW | BICONDITIONAL) factors+=factor)* ;
factor : negations+=NOT* (asStructure=structure | '(' inner=logic ')' | asName=name) ;

// A name alone is a template or, in an entry, a lexical rule.
item : asEquation=equation | asStructure=structure | asChoice=choice | asName=name ;

value
  : asPath=path | reference=REFERENCE asStructure=structure? | asStructure=structure
  | asChoice=choice | asAtom=name | NOTHING
  ;
path      : '<' labels+=name+ '>' ;
structure : '[' parts+=part* ']' ;
part      : feature=name ':' filler=value | asName=name | asChoice=choice ;
choice    : '{' (ways+=disjunct '/'?)+ '}' ;
disjunct  : asStructure=structure | asAtom=name ;

name : NAME | BE | AS | IS ;
