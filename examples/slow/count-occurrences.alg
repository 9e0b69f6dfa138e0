// Algorithm 1 changed to count all occurrences, overlapping ones too.
algorithm occurrences(symbol p[1:m], symbol t[1:n]);
requires m ≥ 1;
begin
  stack S;
  for k := n downto 1 do S ⇐ t[k];
  j, found := 1, 0;
  while S not empty do
    begin
      x ⇐ S;
      if p[j] = x and j < m then j := j + 1
      else
        begin
          if p[j] = x then found := found + 1;
          if j ≠ 1 then
            begin
              S ⇐ x;
              j := j - 1;
              while j ≠ 1 do begin S ⇐ p[j]; j := j - 1 end
            end
        end
    end;
  return found
end
