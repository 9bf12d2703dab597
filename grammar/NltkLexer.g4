// The tokens of one line of an NLTK grammar (docs/nltk.md), after continued lines have been joined.
//
// What a character means depends on the bracket that it is in, so each bracket has a mode. A line of
// a .cfg file is read in the mode Plain. The lexer reads through src/readers/antlr/antlr_streams.hpp, which
// shows it any character outside ASCII as \u007F; the reader checks that those in names are letters.
lexer grammar NltkLexer;

DIRECTIVE : '%' Blank* Letter* ;
ARROW     : '->' ;
BAR       : '|' ;
WORD      : '"' ~["]* '"' | '\'' ~[']* '\'' ;
CATEGORY  : (Tag Blank*)? Category ;
OPEN      : (Tag Blank*)? Category? '[' -> pushMode(Features) ;
SLASH     : '/' ;
SPACE     : Blank+ -> skip ;
STRAY     : . ;

fragment Blank    : [ \t\u000B\f\r] ;
fragment Letter   : [a-zA-Z0-9_\u007F] ;
fragment Tag      : '(' [0-9]+ ')' ;
fragment Category : '?'? (Letter | '-')+ ;
fragment Feature  : ~[ \t\u000B\f\r()<>"'=[\],\-]+ ;
fragment Symbol   : [a-zA-Z_\u007F] Letter* ;

mode Plain;

PLAIN_DIRECTIVE : DIRECTIVE -> type(DIRECTIVE) ;
PLAIN_ARROW     : ARROW -> type(ARROW) ;
PLAIN_BAR       : BAR -> type(BAR) ;
PLAIN_WORD      : WORD -> type(WORD) ;
PLAIN_CATEGORY  : (Letter | '/') (Letter | [/^<>\-])* -> type(CATEGORY) ;
PROBABILITY     : '[' [0-9.]+ ([eE] [+\-]? [0-9]+)? ']' ;
PLAIN_SPACE     : Blank+ -> skip ;
PLAIN_STRAY     : . -> type(STRAY) ;

// Between [ and ]. A feature's name can hold almost anything, so it is known by what follows it.
mode Features;

CLOSE      : ']' -> popMode ;
COMMA      : ',' ;
ASSIGN     : Feature Blank* '=' ;
SHARE      : Feature Blank* REFERENCE ;
REFERENCE  : '->' Blank* Tag ;
INTEGER    : '-'? [0-9]+ ;
FLAG       : [+\-] Feature ;
VARIABLE   : '?' Symbol ;
SYMBOL     : Symbol ;
EXPRESSION : '<' (~[>\-] | '-'+ ~[\-])* '>' ;
STRING
  : [uU]? [rR]? ( '"' (~["\\] | '\\' .)* '"' | '\'' (~['\\] | '\\' .)* '\''
                | '"""' (~[\\] | '\\' .)*? '"""' | '\'\'\'' (~[\\] | '\\' .)*? '\'\'\'' )
  ;
OPEN_TUPLE : '(' -> pushMode(Sequence) ;
OPEN_SET   : '{' -> pushMode(Sequence) ;

FEATURES_OPEN  : OPEN -> type(OPEN), pushMode(Features) ;
FEATURES_SLASH : SLASH -> type(SLASH), pushMode(Slashed) ;
FEATURES_SPACE : Blank+ -> skip ;
FEATURES_STRAY : . -> type(STRAY) ;

// Between ( and ), or { and }.
mode Sequence;

CLOSE_TUPLE : ')' -> popMode ;
CLOSE_SET   : '}' -> popMode ;
PLUS        : '+' ;
// The end of (/) or {/}.
EMPTY_TUPLE : '/' Blank* ')' -> popMode ;
EMPTY_SET   : '/' Blank* '}' -> popMode ;

SEQUENCE_COMMA      : COMMA -> type(COMMA) ;
SEQUENCE_INTEGER    : INTEGER -> type(INTEGER) ;
SEQUENCE_VARIABLE   : VARIABLE -> type(VARIABLE) ;
SEQUENCE_SYMBOL     : SYMBOL -> type(SYMBOL) ;
SEQUENCE_EXPRESSION : EXPRESSION -> type(EXPRESSION) ;
SEQUENCE_STRING     : STRING -> type(STRING) ;
SEQUENCE_TUPLE      : '(' -> type(OPEN_TUPLE), pushMode(Sequence) ;
SEQUENCE_SET        : '{' -> type(OPEN_SET), pushMode(Sequence) ;
SEQUENCE_OPEN       : OPEN -> type(OPEN), pushMode(Features) ;
SEQUENCE_SLASH      : SLASH -> type(SLASH), pushMode(Slashed) ;
SEQUENCE_SPACE      : Blank+ -> skip ;
SEQUENCE_STRAY      : . -> type(STRAY) ;

// The category after a slash that is itself inside brackets.
mode Slashed;

SLASHED_CATEGORY : CATEGORY -> type(CATEGORY), popMode ;
SLASHED_OPEN     : OPEN -> type(OPEN), mode(Features) ;
SLASHED_SPACE    : Blank+ -> skip ;
SLASHED_STRAY    : . -> type(STRAY), popMode ;
