% expect: solutions 72
% Values that stand for indices follow arrays that do not start at 1.
include "inverse.mzn";
include "subcircuit.mzn";
include "bin_packing_load.mzn";
array[-1..1] of var 0..9: f;
array[4..6] of var -3..3: g;
array[0..2] of var -1..3: next;
array[5..6] of var 0..4: load;
array[2..4] of var 4..7: bin;
constraint inverse(f, g) /\ f[-1] < f[1];
constraint subcircuit(next);
constraint bin_packing_load(load, bin, array1d(2..4, [1, 2, 3]));
solve satisfy;
