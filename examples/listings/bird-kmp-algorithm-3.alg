// Bird's Algorithm 3. T still needs R.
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
  j, k := 1, 1;
  while k ≤ n and j ≤ m do
    if p[j] = t[k] then j, k := j + 1, k + 1
    else if j ≠ 1 then T
    else k := k + 1;
  return j > m
end
