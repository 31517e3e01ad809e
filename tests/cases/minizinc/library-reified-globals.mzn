% expect: solutions 0
% Each global that MiniZinc cannot reify by itself differs from its definition in no solution.
include "globals.mzn";
array[0..2] of var -1..3: x;
constraint
  (circuit(x) xor (x[0] = 1 /\ x[1] = 2 /\ x[2] = 0 \/ x[0] = 2 /\ x[1] = 0 /\ x[2] = 1)) \/
  (subcircuit(x) xor (forall(v in x)(v in 0..2) /\ all_different(x))) \/
  (table(array1d(x), [| 0, 1, 3 | 2, 2, 2 |]) xor (x[0] = 0 /\ x[1] = 1 /\ x[2] = 3 \/ forall(v in x)(v = 2))) \/
  (regular(x, 2, 2, [| 1, 2 | 2, 1 |], 1, {2}) xor (forall(v in x)(v in 1..2) /\ sum(x) mod 2 = 0)) \/
  (value_precede(2, 1, x) xor forall(i in 0..2)(x[i] = 1 -> exists(j in 0..i - 1)(x[j] = 2))) \/
  (seq_precede_chain(x) xor forall(i in 0..2)(x[i] <= 1 + max([0] ++ [x[j] | j in 0..i - 1])));
solve satisfy;
