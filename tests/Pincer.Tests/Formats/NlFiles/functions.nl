g3 1 1 0	# problem unknown
 16 1 1 0 0 	# vars, constraints, objectives, ranges, eqns
 0 1 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 0 16 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 15 16 	# nonzeros in Jacobian, obj. gradient
 5 8	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#total
n0
O0 0	#f
o54	# sumlist
19	# (n)
o5	#^
o0	#+
o41	#sin
v0	#x[sin]
n-0.479425538604203
n2
o5	#^
o0	#+
o46	#cos
v1	#x[cos]
n-0.8775825618903728
n2
o5	#^
o0	#+
o38	#tan
v2	#x[tan]
n-0.5463024898437905
n2
o5	#^
o0	#+
o51	#asin
v3	#x[asin]
n-0.5235987755982989
n2
o5	#^
o0	#+
o53	#acos
v4	#x[acos]
n-1.0471975511965979
n2
o5	#^
o0	#+
o49	#atan
v5	#x[atan]
n-0.4636476090008061
n2
o5	#^
o0	#+
o40	#sinh
v6	#x[sinh]
n-0.5210953054937474
n2
o5	#^
o0	#+
o45	#cosh
v7	#x[cosh]
n-1.1276259652063807
n2
o5	#^
o0	#+
o37	#tanh
v8	#x[tanh]
n-0.46211715726000974
n2
o5	#^
o0	#+
o50	#asinh
v9	#x[asinh]
n-0.48121182505960347
n2
o5	#^
o0	#+
o47	#atanh
v10	#x[atanh]
n-0.5493061443340548
n2
o5	#^
o0	#+
o44	#exp
v11	#x[exp]
n-1.6487212707001282
n2
o5	#^
o0	#+
o43	#log
v12	#x[log]
n0.6931471805599453
n2
o5	#^
o0	#+
o42	#log10
v13	#x[log10]
n0.3010299956639812
n2
o5	#^
o0	#+
o39	#sqrt
v14	#x[sqrt]
n-0.7071067811865476
n2
o5	#^
o0	#+
o52	#acosh
v15	#y
n-1
n2
o2	#*
n0.1111111111111111
o5	#^
n2
v15	#y
o2	#*
n0.1111111111111111
o5	#^
v15	#y
v11	#x[exp]
o3	# /
n1
v15	#y
x16	# initial guess
0 0.4	#x[sin]
1 0.4	#x[cos]
2 0.4	#x[tan]
3 0.4	#x[asin]
4 0.4	#x[acos]
5 0.4	#x[atan]
6 0.4	#x[sinh]
7 0.4	#x[cosh]
8 0.4	#x[tanh]
9 0.4	#x[asinh]
10 0.4	#x[atanh]
11 0.4	#x[exp]
12 0.4	#x[log]
13 0.4	#x[log10]
14 0.4	#x[sqrt]
15 1.5	#y
r	#1 ranges (rhs's)
1 7	#total
b	#16 bounds (on variables)
0 0.05 0.95	#x[sin]
0 0.05 0.95	#x[cos]
0 0.05 0.95	#x[tan]
0 0.05 0.95	#x[asin]
0 0.05 0.95	#x[acos]
0 0.05 0.95	#x[atan]
0 0.05 0.95	#x[sinh]
0 0.05 0.95	#x[cosh]
0 0.05 0.95	#x[tanh]
0 0.05 0.95	#x[asinh]
0 0.05 0.95	#x[atanh]
0 0.05 0.95	#x[exp]
0 0.05 0.95	#x[log]
0 0.05 0.95	#x[log10]
0 0.05 0.95	#x[sqrt]
0 1.1 3	#y
k15	#intermediate Jacobian column lengths
1
2
3
4
5
6
7
8
9
10
11
12
13
14
15
J0 15	#total
0 1
1 1
2 1
3 1
4 1
5 1
6 1
7 1
8 1
9 1
10 1
11 1
12 1
13 1
14 1
G0 16	#f
0 0
1 0
2 0
3 0
4 0
5 0
6 0
7 0
8 0
9 0
10 0
11 0
12 0
13 0
14 0
15 0
