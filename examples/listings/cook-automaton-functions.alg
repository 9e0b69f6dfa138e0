// Bird's R and T as the functions f and g.
algorithm match(symbol p[1:m], symbol t[1:n]);
requires n ≥ 1;
begin
  function f(x, y);
    if y > m then return y
    else if p[y] = x then return y + 1
    else if y = 1 then return 1
    else return f(x, g(y));
  function g(x);
    if x = 2 then return 1 else return f(p[x - 1], g(x - 1));
  j := 1;
  for k := 1 to n do j := f(t[k], j);
  return j > m
end
