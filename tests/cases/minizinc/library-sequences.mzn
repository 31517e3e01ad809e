% expect: solutions 128
% Automata over an alphabet that starts at 0, Boolean tables and orders, and precedence.
include "globals.mzn";
array[1..4] of var -1..3: x;
array[1..4] of var 0..5: y;
array[1..3] of var bool: b;
constraint regular(x, 2, 0..2, array2d(1..2, 0..2, [1, 2, 0, 0, 1, 2]), 1, {2});
constraint value_precede(1, 0, x) /\ seq_precede_chain(y) /\ alldifferent_except_0(y);
constraint table(b, [| true, false, true | false, false, true | false, true, true |]);
constraint lex_less(b[1..2], b[2..3]);
solve satisfy;
