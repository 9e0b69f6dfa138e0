// A stack matcher on integers that are alike when their parities agree. Helpers test and restore.
algorithm parities(u[1:m], v[1:n]);
begin
  stack S;
  function alike(a, b);
    return a mod 2 = b mod 2;
  procedure restore;
    begin
      integer i;
      i := depth;
      depth := 0;
      while i ≥ 2 do begin S ⇐ u[i]; i := i - 1 end
    end;
  for k := n downto 1 do S ⇐ v[k];
  depth := 0;
  while depth < m and S not empty do
    begin
      e ⇐ S;
      if alike(u[depth + 1], e) then depth := depth + 1
      else if depth > 0 then begin S ⇐ e; restore end
    end;
  return depth
end
