// One statement of a constraints file (docs/choices.md). src/readers/constraints/statements.hpp cuts a file
// into them. The reader uses the labels alone, and no parse tree is built.
parser grammar ConstraintParser;

options { tokenVocab = ConstraintLexer; }

statement
  : ( SENTENCE about=(STRING | ALL) manner=NAME?
    | soft=PREFER? (title=(NAME | STRING) ':')? body=formula
    | title=(NAME | STRING) ':' soft=PREFER body=formula
    ) EOF
  ;

formula
  : FOR quantifier=(ALL | SOME | NO) variables+=NAME (',' variables+=NAME)* ':' scope=formula
  | premise=disjunction (IMPLIES conclusion=formula)?
  ;
disjunction : items+=conjunction (OR items+=conjunction)* ;
conjunction : items+=factor (AND items+=factor)* ;
factor      : (negations+=NOT)* ('(' inner=formula ')' | asSpan=span | asCall=call | asTest=test) ;

span : SPAN '(' items+=side (',' items+=side)+ ')' ;
// `rule` and `derivation` are not keywords, so they may name a constraint or a variable.
call : id=NAME '(' items+=side (',' items+=side)* ')' ;
test : left=subject how=comparator right=side ;

comparator
  : sign=('=' | '!=' | '<' | '<=' | '>' | '>=' | IN)
  | sign=NOT IN
  | sign=(MAY | MUST) BE
  ;

// Only a keyword could make the beginning of a test look like something else.
subject : (id=(NAME | STRING) | WORD '(' position=NAME ')') rest=steps ;
side    : '{' members+=value (','? members+=value)* '}' | (WORD '(' position=NAME ')' | id=value) rest=steps ;
steps   : ('.' names+=value)* (sign=(PLUS | MINUS) offset=NAME)? ;

value
  : NAME | STRING | AND | OR | IMPLIES | NOT | FOR | ALL | SOME | NO | IN | MAY | MUST | BE | WORD
  | SPAN | SENTENCE | PLUS | MINUS
  ;
