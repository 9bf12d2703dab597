% What the tests ask of an LCGR file. This module does not see the file's predicates unless it says
% `user:`, so a macro may have the name of anything that is used here.
:- module(questions, []).
:- set_module(base(system)).
:- use_module(library(lists)).
:- use_module(library(utf8)).

ask(Question) :-
    current_prolog_flag(argv, Arguments),
    last(Arguments, File),
    consult(user:File),
    call(Question).

show(Term) :-
    numbervars(Term, 0, _),
    writeq(Term),
    nl.

solutions(Goal) :-
    forall(user:Goal, show(Goal)).

signs(Word) :-
    forall((user:lcgr_word(Word, _, Predicate), call(user:Predicate, Sign)), show(Sign)).

% How often one can step into argument N of the term.
depth(Goal, Term, N) :-
    user:Goal,
    set_prolog_flag(occurs_check, false),
    steps(Term, N, 0, Steps),
    show(Steps).

steps(Term, N, Before, Steps) :-
    (   compound(Term)
    ->  arg(N, Term, Inner), After is Before + 1, steps(Inner, N, After, Steps)
    ;   Steps = Before
    ).

% The names of this Prolog's own predicates, hooks and operators.
own_names :-
    forall(( member(Module, [system, user]), current_predicate(Name, Module:_)
           ; current_op(_, _, Name)
           ),
           writeln(Name)).

% For each name whose macros hold as they should, its UTF-8 in hexadecimal.
spellings :-
    forall(user:spelt(N, Name, Structure),
           (   user:calls(N),
               \+ is_list(Structure), Structure \= [_|_],
               arg(2, Structure, Name),
               user:lcgr_rule(Name, _, _, _, Constraint),
               findall(Constraint, user:Constraint, [Solution]),
               Solution =.. [_, yes, yes]
           ->  write_bytes(Name), nl
           ;   writeln(wrong)
           )).

write_bytes(Atom) :-
    atom_codes(Atom, Codes),
    phrase(utf8_codes(Codes), Bytes),
    forall(member(Byte, Bytes), format("~|~`0t~16r~2+", [Byte])).
