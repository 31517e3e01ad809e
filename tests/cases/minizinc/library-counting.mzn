% expect: solutions 32
% Every comparison of a count, and the closed cardinality constraints.
include "globals.mzn";
array[1..5] of var 0..3: x;
var 0..3: v;
var 1..2: n;
array[1..3] of var 0..3: counts;
constraint count_lt(x, v, n) /\ count_geq(x, 0, n) /\ count_neq(x, 1, n);
constraint count_gt(x, 3, n) /\ count_leq(x, v, 2) /\ nvalue(3, x);
constraint global_cardinality_closed(x[1..4], [2, 0, 1], counts);
constraint global_cardinality_closed(x[2..5], [1, 2, 3], [0, 1, 0], [3, 3, 1]);
solve satisfy;
