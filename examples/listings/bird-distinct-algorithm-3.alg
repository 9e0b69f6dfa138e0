// Algorithm 3 of Bird's second example, with his function f.
algorithm repeated(symbol a[0:N]);
requires N ≥ 1 and a[0] = '#' and a[N] = '#';
begin
  function f(x);
    begin
      integer y;
      if a[x - 1] = '#' then return σ(x - 1) + 1
      else
        begin
          y := x - 1;
          repeat y := f(y) until a[y] = a[x - 1];
          return y + 1
        end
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
      repeat j := f(j) until a[j] = a[k];
      if k = j then begin j := σ(j); k := j end
    end;
  return k ≠ j
end
