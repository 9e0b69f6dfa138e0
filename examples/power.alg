// x to the power n, by repeated squaring. With n fixed, specialization leaves only the multiplications.
algorithm power(x, n);
requires n ≥ 0;
begin
  function raise(b, e);
    if e = 0 then return 1
    else if e mod 2 = 0 then return raise(b * b, e div 2)
    else return b * raise(b, e - 1);
  return raise(x, n)
end
