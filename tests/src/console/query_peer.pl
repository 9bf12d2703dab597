% Checks the console's answers against SWI-Prolog. The file named on the command line holds
%
%   program(Clauses).   case(Name, Order, Variables, Goal).   then for that case
%   solution(Variables, Goal).   definition(Clause).   limit.   end.
%
% A record becomes r(A, B, C, Identity). Each case prints `same`, `skipped` or `different`.
:- initialization(main, main).
:- dynamic found/2, reached_limit/0, current/4.

main([File]) :-
    read_file_to_terms(File, Items, []),
    set_prolog_flag(optimise_unify, false),
    set_prolog_flag(occurs_check, true),
    forall(member(Item, Items), (encode(Item, Encoded), take(Encoded))).

encode(Term, Term) :- var(Term), !.
encode({}, r(_, _, _, _)) :- !.
encode({Pairs}, Record) :- !, Record = r(_, _, _, _), fill(Pairs, Record).
encode(Term, Encoded) :-
    Term =.. [Name|Arguments], maplist(encode, Arguments, Parts), Encoded =.. [Name|Parts].

fill((Pair, Pairs), Record) :- !, fill(Pair, Record), fill(Pairs, Record).
fill(Label/Value, Record) :- nth1(N, [l, m, n], Label), !, encode(Value, V), arg(N, Record, V).

take(program(Clauses)) :-
    gensym(program, Module),
    nb_setval(module, Module),
    assertz(Module:(one_of(X, Atoms) :- lists:member(X, Atoms))),
    forall(member(Clause, Clauses), assertz(Module:Clause)).
take(case(Name, Order, Variables, Goal)) :- assertz(current(Name, Order, Variables, Goal)).
take(solution(Variables, Goal)) :- assertz(found(Variables, Goal)).
take(definition(Clause)) :- nb_getval(module, Module), assertz(Module:Clause).
take(limit) :- assertz(reached_limit).
take(end) :-
    retract(current(Name, Order, Variables, Goal)),
    nb_getval(module, Module),
    (   solutions(Order, Variables, Module:Goal, Expected),
        solutions(any, Ours, (found(Ours, Answer), Module:Answer), Found)
    ->  (agree(Order, Expected, Found) -> Verdict = same ; Verdict = different)
    ;   Verdict = skipped, Expected = []
    ),
    length(Expected, Count),
    format("~w ~w ~w~n", [Name, Verdict, Count]),
    retractall(found(_, _)),
    retractall(reached_limit).

% Fails if the search is too long, or its solutions too large.
solutions(first(N), Template, Goal, List) :- !, solutions(any, Template, limit(N, Goal), List).
solutions(any, Template, Goal, List) :-
    catch(call_with_inference_limit(findall(Template, Goal, List), 20000, Result),
          error(resource_error(_), _), fail),
    Result \== inference_limit_exceeded,
    term_size(List, Size),
    Size < 20000.

agree(first(_), Expected, Found) :- Expected =@= Found.
agree(any, Expected, Found) :- covers(Expected, Found), (reached_limit ; covers(Found, Expected)).

covers(General, Specific) :-
    forall(member(S, Specific), (member(G, General), subsumes_term(G, S))).
