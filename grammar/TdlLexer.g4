// The tokens of DELPH-IN's TDL (docs/tdl.md).
//
// src/readers/tdl/scanner.hpp passes over white space and comments, which are most of a grammar's
// text, and tells the keywords apart.
lexer grammar TdlLexer;

// Made by the scanner, of KEYWORD and of NAME.
tokens { BEGIN, END, INCLUDE, STATUS }

OPEN_STRUCTURE  : '[' ;
CLOSE_STRUCTURE : ']' ;
OPEN_LIST       : '<' ;
CLOSE_LIST      : '>' ;
OPEN_DIFF_LIST  : '<!' ;
CLOSE_DIFF_LIST : '!>' ;
DEFINE          : ':=' | ':<' ;
ADD             : ':+' ;
AND             : '&' ;
COMMA           : ',' ;
DOT             : '.' ;
ELLIPSIS        : '...' ;
COLON           : ':' ;

KEYWORD : ':' [a-zA-Z]+ ;
TAG     : '#' NameCharacter+ ;
SYMBOL  : '\'' NameCharacter+ ;
NAME    : NameCharacter+ ;
STRING  : '"' (~["\\] | '\\' .)* '"' ;
REGEX   : '^' (~[$\\] | '\\' .)* '$' ;

// The scanner takes a docstring on from its opening quotes.
DOCSTRING : '"""' ;

// Their letters may be anything, so src/readers/tdl/affixes.hpp takes them apart.
AFFIX   : '%' Space* [a-zA-Z]+ (Space* Letters)+ ;
LETTERS : '%' Space* '(' Space* [a-zA-Z\-]+ Space* Letters Space* ')' ;

// The parser has no use for it, and says so.
STRAY : . ;

fragment Letters       : '(' (~[)\\\n] | '\\' .)* ')' ;
fragment Space         : [ \t\n\u000B\f\r] ;
fragment NameCharacter : ~[ \t\n\u000B\f\r!"#$%&'(),./:;<=>[\]^|] ;
