// The sums of the entries of an array and of their cubes. The rules in own-rules.ts fit it.
algorithm moments(a[1:n]);
begin
  s, c := 0, 0;
  for i := 1 to n do s := s + a[i];
  for i := 1 to n do begin y := 1; for k := 1 to 3 do y := y * a[i]; c := c + y end;
  return s, c
end
