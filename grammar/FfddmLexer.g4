// The tokens of FF-DDM (docs/language.md).
//
// The lexer reads through src/readers/antlr/antlr_streams.hpp, which shows it any Unicode white space as
// a blank, and any other character outside ASCII as a character of a name.
lexer grammar FfddmLexer;

OPEN            : '(' ;
CLOSE           : ')' ;
OPEN_PATH       : '<' ;
CLOSE_PATH      : '>' ;
OPEN_STRUCTURE  : '[' ;
CLOSE_STRUCTURE : ']' ;
OPEN_CHOICE     : '{' ;
CLOSE_CHOICE    : '}' ;
EQUALS          : '=' ;
DIFFERS         : '!=' ;
OVERRIDDEN      : '<=' ;
SATISFIES       : '==' ;
COLON           : ':' ;
BAR             : '|' ;

// From here to NAME, each token is an ordinary name wherever it has no meaning of its own.
DEFTYPE    : D E F T Y P E ;
DEFRULE    : D E F R U L E ;
DEFWORD    : D E F W O R D ;
DEFDDMACRO : D E F D D M A C R O ;
DEFCONSTRAINT : D E F C O N S T R A I N T ;
DEFLEXRULE : D E F L E X R U L E ;
DEFLETTERS : D E F L E T T E R S ;
DEFIRREGULAR : D E F I R R E G U L A R ;
DEFTOKEN   : D E F T O K E N ;
DEFSETTING : D E F S E T T I N G ;
DEFSTART   : D E F S T A R T ;
INCLUDE    : I N C L U D E ;
ISA        : I S A ;
HEAD       : H E A D ;
RELATION   : R E L A T I O N ;
PREFIX     : P R E F I X ;
SUFFIX     : S U F F I X ;
EVERY_PAIR : E V E R Y '-' P A I R ;
UNKNOWN    : U N K N O W N ;
WEIGHT     : W E I G H T ;
WITHOUT    : W I T H O U T ;
OR         : O R ;
AND        : A N D ;
LIST       : L I S T ;
ARROW      : '->' ;
ANYTHING   : '_' ;
NAME       : NameCharacter+ ;

LOCAL  : '?' NameCharacter+ ;
STRING : '"' (~["\\] | '\\' .)* '"' ;

SPACE        : [ \t\n\u000B\f\r]+ -> skip ;
LINE_COMMENT : ';' ~[\n]* -> skip ;
OPEN_COMMENT : '#|' -> pushMode(Comment), channel(HIDDEN) ;

// A `?` with no name, or a `"` with no partner. The parser has no use for it, and says so.
STRAY : . ;

fragment NameCharacter : ~[ \t\n\u000B\f\r()<>[\]{}=;:"?|] ;

fragment A : [aA] ;
fragment C : [cC] ;
fragment D : [dD] ;
fragment E : [eE] ;
fragment F : [fF] ;
fragment G : [gG] ;
fragment H : [hH] ;
fragment I : [iI] ;
fragment K : [kK] ;
fragment L : [lL] ;
fragment M : [mM] ;
fragment N : [nN] ;
fragment O : [oO] ;
fragment P : [pP] ;
fragment R : [rR] ;
fragment S : [sS] ;
fragment T : [tT] ;
fragment U : [uU] ;
fragment V : [vV] ;
fragment W : [wW] ;
fragment X : [xX] ;
fragment Y : [yY] ;

// Block comments nest. A mode needs no recursion for that, however deep they go.
mode Comment;

OPEN_INNER_COMMENT : '#|' -> pushMode(Comment), skip ;
CLOSE_COMMENT      : '|#' -> popMode, skip ;
COMMENT_TEXT       : (~[#|]+ | [#|]) -> skip ;
