// Algorithm 2 of Bird's second example, with his procedures R and T.
algorithm repeated(symbol a[0:N]);
requires N ≥ 1 and a[0] = '#' and a[N] = '#';
begin
  procedure R(b);
    if a[j] = b then j := j + 1
    else begin T; R(b) end;
  procedure T;
    begin
      integer k;
      j := j - 1;
      if a[j] ≠ '#' then begin k := j; T; R(a[k]) end
      else j := σ(j) + 1
    end;
  function σ(x);
    begin
      repeat x := x + 1 until a[x] = '#';
      if x = N then return 0 else return x
    end;
  j := σ(0);
  k := j;
  while j ≠ 0 and k = j do
    begin
      T;
      R(a[k]);
      j := j - 1;
      if k = j then begin j := σ(j); k := j end
    end;
  return k ≠ j
end
