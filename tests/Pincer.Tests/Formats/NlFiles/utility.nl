g3 1 1 0	# problem unknown
 4 3 1 0 1 	# vars, constraints, objectives, ranges, eqns
 0 1 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 0 4 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 6 4 	# nonzeros in Jacobian, obj. gradient
 6 4	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#budget
n0
C1	#floor
n0
C2	#cap
n0
O0 1	#f
o54	# sumlist
4	# (n)
o43	#log
v0	#x[1]
o2	#*
n2
o43	#log
v1	#x[2]
o2	#*
n3
o43	#log
v2	#x[3]
o2	#*
n4
o43	#log
v3	#x[4]
x4	# initial guess
0 1	#x[1]
1 1	#x[2]
2 1	#x[3]
3 1	#x[4]
r	#3 ranges (rhs's)
4 10	#budget
2 2	#floor
1 3	#cap
b	#4 bounds (on variables)
2 0.01	#x[1]
2 0.01	#x[2]
2 0.01	#x[3]
2 0.01	#x[4]
k3	#intermediate Jacobian column lengths
2
3
4
J0 4	#budget
0 1
1 1
2 1
3 1
J1 1	#floor
0 1
J2 1	#cap
3 1
G0 4	#f
0 0
1 0
2 0
3 0
