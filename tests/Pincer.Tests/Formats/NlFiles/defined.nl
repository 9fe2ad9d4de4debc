g3 1 1 0	# problem unknown
 2 1 1 0 0 	# vars, constraints, objectives, ranges, eqns
 1 1 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 2 2 2 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 2 2 	# nonzeros in Jacobian, obj. gradient
 5 1	# max name lengths: constraints, variables
 1 0 0 0 2	# common exprs: b,c,o,c1,o1
V2 0 0	#nl(bowl)
o0	#+
o5	#^
o0	#+
v0	#x
n-1
n2
o44	#exp
v1	#y
C0	#reach
v2	#nl(bowl)
V3 1 2	#bowl
0 2
v2	#nl(bowl)
V4 0 2	#nl(steep)
o44	#exp
o2	#*
n0.25
v3	#bowl
O0 0	#f
o0	#+
o54	# sumlist
3	# (n)
v4	#nl(steep)
v2	#nl(bowl)
o5	#^
v1	#y
n2
n7
x2	# initial guess
0 0.5	#x
1 0.5	#y
r	#1 ranges (rhs's)
1 1.5	#reach
b	#2 bounds (on variables)
3	#x
3	#y
k1	#intermediate Jacobian column lengths
1
J0 2	#reach
0 1
1 -3
G0 2	#f
0 2
1 1
