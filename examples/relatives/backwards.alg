// A stack matcher that reads pattern and text from their right ends, in a repeat loop.
algorithm fromRight(symbol p[1:m], symbol t[1:n]);
requires m ≥ 1 and n ≥ 1;
begin
  stack S;
  for k := 1 to n do S ⇐ t[k];
  j := m;
  repeat
    x ⇐ S;
    if p[j] = x then j := j - 1
    else if j < m then
      begin
        S ⇐ x;
        j := j + 1;
        while j < m do begin S ⇐ p[j]; j := j + 1 end
      end
  until j = 0 or S empty;
  return j = 0
end
