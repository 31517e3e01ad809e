% expect: solutions 18
% Membership in a constant set, where it need only imply, where it is counted, and under a negation.
var 0..5: x;
var 0..5: y;
constraint x = 0 \/ y in {1, 3, 4};
constraint (x in 1..2) + (y in 2..5) >= 1 \/ x = y \/ x = 5;
constraint not (y in {1, 3, 4}) -> x < 3;
solve satisfy;
