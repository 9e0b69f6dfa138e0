// The ways to climb n stairs by one, two or three at a time, counted as the leaves of a tree on a stack.
algorithm stairs(n);
requires n ≥ 0;
begin
  stack S;
  S ⇐ n;
  ways := 0;
  while S not empty do
    begin
      left ⇐ S;
      if left = 0 then ways := ways + 1;
      if left ≥ 1 then S ⇐ left - 1;
      if left ≥ 2 then S ⇐ left - 2;
      if left ≥ 3 then S ⇐ left - 3
    end;
  return ways
end
