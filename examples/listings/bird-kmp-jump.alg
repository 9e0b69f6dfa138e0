// Bird's R, with a jump for its last call.
algorithm match(symbol p[1:m], symbol t[1:n]);
requires n ≥ 1;
begin
  procedure R(x);
    begin
      L:
      if j ≤ m then
        if p[j] = x then j := j + 1
        else if j ≠ 1 then begin T; goto L end
    end;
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
