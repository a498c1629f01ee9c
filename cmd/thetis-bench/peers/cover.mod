# Vertex cover of the edges in a CSV file, in GNU MathProg.
param file symbolic;
set Edge dimen 2;
table edges IN "CSV" file: Edge <- [u, v];
set Node := setof {(u, v) in Edge} u union setof {(u, v) in Edge} v;

var x {Node} binary;
minimize size: sum {v in Node} x[v];
subject to covered {(u, v) in Edge}: x[u] + x[v] >= 1;
end;
