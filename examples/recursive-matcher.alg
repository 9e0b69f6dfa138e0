// Does p occur in t? Bird's matcher (1977) with recursion in the place of its stack. T recomputes what the pattern
// says of itself at each mismatch. With p fixed, specialization does that ahead, and leaves Morris-Pratt.
algorithm match(symbol p[1:m], symbol t[1:n]);
requires n ≥ 1;
begin
  procedure R(x);
    if j ≤ m then
      if p[j] = x then j := j + 1
      else if j ≠ 1 then begin T; R(x) end;
  procedure T;
    begin
      integer k;
      j := j - 1;
      if j ≠ 1 then begin k := j; T; R(p[k]) end
    end;
  j := 1;
  for k := 1 to n do R(t[k]);
  return j > m
end
