// One line of an NLTK grammar (docs/nltk.md). src/readers/nltk/lines.hpp cuts a file into lines, and
// src/readers/nltk/expressions.hpp reads what stands between < and >.
//
// Two tokens settle every choice. The reader uses the labels alone, and no parse tree is built.
parser grammar NltkParser;

options { tokenVocab = NltkLexer; }

line
  : (directive=DIRECTIVE mother=category | mother=category ARROW symbols+=symbol*) EOF
  ;

symbol : WORD | BAR | PROBABILITY | asCategory=category ;

category : (CATEGORY | OPEN body=items) (SLASH slash=category)? ;

// Features, or the values of a list: the first item says which. A comma may follow the last.
items : (all+=item (COMMA all+=item)* COMMA?)? CLOSE ;
item  : FLAG | SHARE | REFERENCE | ASSIGN filler=value | filler=value ;

value
  : INTEGER | VARIABLE | SYMBOL | STRING | EXPRESSION
  | OPEN body=items (SLASH slash=category)?
  | OPEN_TUPLE (EMPTY_TUPLE | operands=sequence CLOSE_TUPLE)
  | OPEN_SET (EMPTY_SET | operands=sequence CLOSE_SET)
  ;

sequence : (all+=value (signs+=(COMMA | PLUS) all+=value)* signs+=(COMMA | PLUS)?)? ;
