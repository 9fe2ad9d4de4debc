g3 1 1 0	# problem unknown
 3 3 1 0 0 	# vars, constraints, objectives, ranges, eqns
 0 0 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 0 0 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 9 3 	# nonzeros in Jacobian, obj. gradient
 7 8	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#protein
n0
C1	#energy
n0
C2	#fat
n0
O0 0	#cost
n0
x0	# initial guess
r	#3 ranges (rhs's)
2 40	#protein
2 60	#energy
1 12	#fat
b	#3 bounds (on variables)
2 0	#x[bread]
2 0	#x[milk]
2 0	#x[beans]
k2	#intermediate Jacobian column lengths
3
6
J0 3	#protein
0 4
1 8
2 7
J1 3	#energy
0 9
1 6
2 5
J2 3	#fat
0 1
1 5
2 1
G0 3	#cost
0 2
1 3.5
2 4
