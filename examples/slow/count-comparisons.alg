// How many comparisons does Algorithm 1 make? The count is quadratic, but finding it need not be.
algorithm work(symbol p[1:m], symbol t[1:n]);
begin
  stack S;
  for k := n downto 1 do S ⇐ t[k];
  j, tests := 1, 0;
  while j ≤ m and S not empty do
    begin
      x ⇐ S;
      tests := tests + 1;
      if p[j] = x then j := j + 1
      else if j ≠ 1 then
        begin
          S ⇐ x;
          j := j - 1;
          while j ≠ 1 do begin S ⇐ p[j]; j := j - 1 end
        end
    end;
  return tests
end
