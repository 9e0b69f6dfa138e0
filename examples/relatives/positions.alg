// A stack matcher that prints where each occurrence ends. Each item carries its place in the text.
algorithm ends(symbol p[1:m], symbol t[1:n]);
requires m ≥ 1;
begin
  stack S;
  for k := n downto 1 do S ⇐ (t[k], k);
  j := 1;
  while S not empty do
    begin
      (x, at) ⇐ S;
      if j ≤ m and p[j] = x then
        begin
          j := j + 1;
          if j > m then print at
        end
      else if j ≠ 1 then
        begin
          S ⇐ (x, at);
          j := j - 1;
          while j ≠ 1 do begin S ⇐ (p[j], 0); j := j - 1 end
        end
    end
end
