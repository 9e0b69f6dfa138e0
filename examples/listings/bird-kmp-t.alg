// Bird's T with R written out in it: the only procedure left.
algorithm match(symbol p[1:m], symbol t[1:n]);
requires n ≥ 1;
begin
  procedure T;
    begin
      integer k;
      j := j - 1;
      if j ≠ 1 then
        begin
          k := j;
          T;
          L:
          if j ≤ m then
            if p[j] = p[k] then j := j + 1
            else if j ≠ 1 then begin T; goto L end
        end
    end;
  j, k := 1, 1;
  while k ≤ n and j ≤ m do
    if p[j] = t[k] then j, k := j + 1, k + 1
    else if j ≠ 1 then T
    else k := k + 1;
  return j > m
end
