% expect: solutions 36
% The forms of bin packing that viewc states through loads.
include "bin_packing.mzn";
include "bin_packing_capa.mzn";
array[1..3] of var -1..1: a;
array[1..3] of var 1..5: b;
constraint bin_packing(4, a, [3, 2, 2]);
constraint bin_packing_capa(array1d(3..4, [2, 4]), b, [1, 2, 2]);
solve satisfy;
