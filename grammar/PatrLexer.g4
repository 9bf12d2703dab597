// The tokens of PATR-II, as PC-PATR writes it (docs/patr.md).
//
// The text has no comments left when it gets here. What a token is depends much on where it stands:
// `end` is a keyword or an atom, and `/` is a sign or a letter. src/readers/patr/scanner.hpp settles that.
lexer grammar PatrLexer;

// Made by the scanner: a rule's `{title}`, the value that `[feature: ]` leaves out, and `~` and `&`
// in a logical constraint.
tokens { TITLE, NOTHING, NOT, AND }

OPEN_OPTION     : '(' ;
CLOSE_OPTION    : ')' ;
OPEN_PATH       : '<' ;
CLOSE_PATH      : '>' ;
OPEN_STRUCTURE  : '[' ;
CLOSE_STRUCTURE : ']' ;
OPEN_CHOICE     : '{' ;
CLOSE_CHOICE    : '}' ;
EQUALS          : '=' ;
COLON           : ':' ;
SLASH           : '/' ;
PERIOD          : '.' ;
ARROW           : '->' ;
REPLACE         : '=>' ;
PRIORITY_UNION  : '<=' ;
LOGICAL         : '==' ;
BICONDITIONAL   : '<->' ;

// Each of these begins a statement. Shoebox files put a backslash before them.
RULE       : '\\'? R U L E ;
LET        : '\\'? L E T ;
DEFINE     : '\\'? D E F I N E ;
PARAMETER  : '\\'? P A R A M E T E R ;
CONSTRAINT : '\\'? C O N S T R A I N T ;
LEXICON    : '\\'? L E X I C O N ;
WORD       : '\\'? W O R D ;
COMMENT    : '\\'? C O M M E N T | '\\' C O ;
END        : '\\'? E N D ;

BE        : B E ;
AS        : A S ;
IS        : I S ;
REFERENCE : '$' [0-9]+ ;
NAME      : NameCharacter (NameCharacter | '.')* ;

SPACE : [ \t\n\u000B\f\r]+ -> skip ;

fragment NameCharacter : ~[ \t\n\u000B\f\r()<>[\]{}=:/.] | '\\:' ;

fragment A : [aA] ;
fragment B : [bB] ;
fragment C : [cC] ;
fragment D : [dD] ;
fragment E : [eE] ;
fragment F : [fF] ;
fragment I : [iI] ;
fragment L : [lL] ;
fragment M : [mM] ;
fragment N : [nN] ;
fragment O : [oO] ;
fragment P : [pP] ;
fragment R : [rR] ;
fragment S : [sS] ;
fragment T : [tT] ;
fragment U : [uU] ;
fragment W : [wW] ;
fragment X : [xX] ;
