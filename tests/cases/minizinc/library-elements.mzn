% expect: solutions 60
% Variable indices into arrays with offsets and two dimensions, also out of range under a negation.
array[-1..0, 2..4] of int: cost = array2d(-1..0, 2..4, [3, 1, 4, 1, 5, 2]);
array[0..1, 3..4] of var bool: lit;
array[-2..-1, 0..1] of var 1..2: cell;
var -2..1: i;
var 1..4: j;
constraint cost[i, j] > 2 \/ not lit[i, j];
constraint cell[i - 1, j - 2] = if lit[0, 3] then 1 elseif i < 0 then j else 2 endif;
constraint sum(cell) = 5 /\ lit[0, 4] != lit[1, 4];
solve satisfy;
