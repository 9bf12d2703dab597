// The tokens of a constraints file (docs/choices.md). It is read through
// src/readers/antlr/antlr_streams.hpp, as FF-DDM is.
lexer grammar ConstraintLexer;

// src/readers/constraints/statements.cpp makes this of a name that begins a formula.
tokens { PREFER }

OPEN      : '(' ;
CLOSE     : ')' ;
OPEN_SET  : '{' ;
CLOSE_SET : '}' ;
COLON     : ':' ;
COMMA     : ',' ;
DOT       : '.' ;

EQUAL    : '=' ;
UNEQUAL  : '!=' ;
LESS     : '<' ;
AT_MOST  : '<=' ;
GREATER  : '>' ;
AT_LEAST : '>=' ;

// From here to NAME, each token is an ordinary name where a value or a feature belongs.
AND      : 'and' ;
OR       : 'or' ;
IMPLIES  : 'implies' ;
NOT      : 'not' ;
FOR      : 'for' ;
ALL      : 'all' ;
SOME     : 'some' ;
NO       : 'no' ;
IN       : 'in' ;
MAY      : 'may' ;
MUST     : 'must' ;
BE       : 'be' ;
WORD     : 'word' ;
SPAN     : 'span' ;
SENTENCE : 'sentence' ;
PLUS     : '+' ;
MINUS    : '-' ;
NAME     : NameCharacter (NameCharacter | '#')* ;

STRING : '"' (~["\\\n] | '\\' ~[\n])* '"' ;

SPACE   : [ \t\n\u000B\f\r]+ -> skip ;
COMMENT : '#' ~[\n]* -> skip ;

STRAY : . ;

fragment NameCharacter : ~[ \t\n\u000B\f\r(){}[\]:,.=!<>+"#;?|] ;
