g3 1 1 0	# problem unknown
 3 3 1 3 0 	# vars, constraints, objectives, ranges, eqns
 0 1 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 0 3 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 7 3 	# nonzeros in Jacobian, obj. gradient
 5 1	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#low
n0
C1	#high
n0
C2	#slack
n0
O0 0	#f
o54	# sumlist
3	# (n)
o5	#^
v0	#x
n2
o5	#^
v1	#y
n2
o5	#^
o0	#+
v2	#z
n-5
n2
x0	# initial guess
r	#3 ranges (rhs's)
0 2 4	#low
0 -1 2	#high
0 -10 10	#slack
b	#3 bounds (on variables)
3	#x
3	#y
3	#z
k2	#intermediate Jacobian column lengths
3
5
J0 2	#low
0 1
1 1
J1 3	#high
0 1
1 -1
2 1
J2 2	#slack
0 1
2 1
G0 3	#f
0 0
1 0
2 0
