\w the
\c Det

\w and
\c Conj

\w dog
\c N

\w dogs
\c N
\f plural

\w fish
\c N

\w fish
\c N
\f plural

\w rice
\c N
\f mass

\w fish
\c V
\f plural

\w swim
\c V
\f plural

\w swims
\c V
\f singular
