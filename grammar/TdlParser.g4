// One statement of TDL (docs/tdl.md). src/readers/tdl/scanner.hpp cuts a file into statements.
//
// One token settles every choice. The reader uses the labels alone, and no parse tree is built.
// The scanner leaves out docstrings, and the old `, status: NAME` at the end of a definition.
parser grammar TdlParser;

options { tokenVocab = TdlLexer; }

statement
  : (asDefinition=definition | asOpening=opening | asClosing=closing | asInclude=include
     | asLetters=LETTERS) EOF
  ;

opening    : BEGIN environment=KEYWORD (STATUS status=NAME)? '.' ;
closing    : END environment=KEYWORD '.' ;
include    : INCLUDE file=STRING '.' ;
definition : id=NAME sign=(DEFINE | ADD) affixes+=AFFIX* body=conjunction? '.' ;

conjunction : terms+=term ('&' terms+=term)* ;
term : NAME | STRING | SYMBOL | REGEX | TAG | asStructure=structure | asList=list | asDiffList=diffList ;

structure : '[' (pairs+=pair (',' pairs+=pair)*)? ']' ;
pair      : features+=NAME ('.' features+=NAME)* filler=conjunction ;
list      : '<' (items+=item (',' items+=item)* ('.' tail=conjunction)?)? '>' ;
item      : '...' | filler=conjunction ;
diffList  : '<!' (items+=conjunction (',' items+=conjunction)*)? '!>' ;
