// The paths from (a, b) to an axis by steps left and down, walked one by one from a stack.
algorithm paths(a, b);
requires a ≥ 0 and b ≥ 0;
begin
  stack S;
  S ⇐ (a, b);
  total := 0;
  while S not empty do
    begin
      (x, y) ⇐ S;
      if x = 0 or y = 0 then total := total + 1 else begin S ⇐ (x - 1, y); S ⇐ (x, y - 1) end
    end;
  return total
end
