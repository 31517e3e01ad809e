% expect: solutions 20
% Set variables become Booleans, also as the entries of an array with a variable index.
array[0..1] of var set of 1..3: s;
var 0..1: i;
var 1..3: x;
constraint card(s[0] union s[1]) = 3 /\ card(s[0] intersect s[1]) = 1;
constraint x in s[i] /\ s[0] < s[1] /\ max(s[0]) >= x;
solve satisfy;
