% viewc has no set variables: each becomes an array of Booleans.
include "nosets.mzn";
include "viewc_predicates.mzn";

% No half-reified predicate is declared. A full reification is a function, so viewc can fold it
% into the expression that uses it.
